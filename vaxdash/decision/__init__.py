"""The rule of the answer, over any list of strategies. docs/answer.md gives it in words.

A `Choice` lists the strategies, simplest first. `ranking` chooses the advised one and its rival,
`tipping_point` finds where they swap places, and `how_sure` and `uncertainty` run them on draws.
Results name a strategy by its index in the list.

This package may import `engine`, but never sees a `Scenario`.
"""
