"""A scenario as the model's arrays."""
