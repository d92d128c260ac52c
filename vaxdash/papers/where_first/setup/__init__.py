"""This package turns a place or an uploaded table into the model's grid.

Within the paper it may import only `model`.
"""
