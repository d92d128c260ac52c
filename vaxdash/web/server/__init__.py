"""The Flask server and its guards."""
