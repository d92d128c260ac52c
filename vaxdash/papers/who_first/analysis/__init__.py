"""This package fits the model and compares the orders. It may import `setup` and `model`."""
