"""What pages are built from: controls, views and dialogs."""
