"""This package holds the SEIQRS-V model of Barreiro et al. 2022: an epidemic in each map cell.

It is pure numerics, and of vaxdash it may import only `compute`.
"""
