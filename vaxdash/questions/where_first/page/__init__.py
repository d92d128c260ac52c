"""Controls and tabs."""
