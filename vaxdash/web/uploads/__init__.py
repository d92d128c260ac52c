"""The server's side of the dialogs."""
