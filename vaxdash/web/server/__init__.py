"""This package builds the Flask server, guards it and starts it. It may import all of `web`."""
