"""The main page's controls, dialogs and tabs.

It may import the question's `report` and `analysis`, and `page_kit`.
"""
