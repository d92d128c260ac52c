"""Dialogs that put a user's own data into the scenario: files, pasted cells and typed rows."""
