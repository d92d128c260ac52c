"""Fits transmission to reported counts: one growth rate to a short series, steps to a long one.

It may import the rest of `calibration`, except `fitted` and `draws`, which use it.
"""
