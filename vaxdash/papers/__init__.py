"""The research models: one package for each companion paper, and the code that they share.

They may import the layers below `questions`, and of the questions only
`dose_interval.supply_plan`. No paper imports another.
"""
