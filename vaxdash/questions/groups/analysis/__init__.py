"""The plans among groups, the search through them, and the decision. It knows no wording."""
