"""Diseases, vaccines and places: figures, each with its source beside it."""
