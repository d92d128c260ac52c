"""This package holds the three research models, and the wording and exports that they share.

They may import `calibration` and the other layers below `questions`, but no question. No paper
imports another.
"""
