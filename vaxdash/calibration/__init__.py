"""Turns a scenario into what the engine is given: a model, strategies and draws.

`model_of` is the way in. Where counts were reported, `fit/` first works out day 0 from them.
Inputs that cannot hold together are refused here, by the name of their field.

This package may import `engine`, `presets` and `scenario`, but not `decision`.
"""
