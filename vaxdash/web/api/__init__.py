"""This package holds the JSON API and its description. It does not import the dashboard."""
