"""Pages, callbacks and the JSON API."""
