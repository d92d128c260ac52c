"""A reading, applied to a sheet. It guesses nothing: what the reading leaves open is asked."""
