"""Language: translated messages, and local numbers and dates."""
