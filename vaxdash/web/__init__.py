"""This package serves the dashboard and the JSON API.

It may import every package but `cli` and `interface`, and knows questions only by the registry.
"""
