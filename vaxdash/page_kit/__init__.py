"""Pages are built from the controls, views and dialogs here.

The package may import `report`, `loading`, the file reader and what is below them, but no question.
"""
