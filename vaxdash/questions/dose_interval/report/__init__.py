"""The dose-interval results as sentences, charts and tables. It imports `analysis`, not Dash."""
