"""This package holds the three research models, and the wording and exports that they share.

They may import the layers below `questions`, and of the questions only
`dose_interval.supply_plan`. No paper imports another.
"""
