"""The scenario: every input, typed, frozen and versioned, and its form as a link.

Nothing here knows a preset. The package may import only `text` and `errors`.
"""
