"""Questions asked of the models, cached."""
