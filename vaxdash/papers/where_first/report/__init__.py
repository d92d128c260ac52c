"""Results as sentences and charts, with no Dash."""
