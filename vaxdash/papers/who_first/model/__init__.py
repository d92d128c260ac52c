"""This package holds the delay model of Rocha Filho et al. 2021, with its high-contact group.

It is pure numerics: it knows no scenario, setting or text.
"""
