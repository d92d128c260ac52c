"""The model's version, which every report shows."""

# Raise it whenever the same scenario would give different numbers.
MODEL_VERSION = "1.2"
