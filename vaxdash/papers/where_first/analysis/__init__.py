"""This package runs both strategies and chooses one. It may import `setup` and `model`."""
