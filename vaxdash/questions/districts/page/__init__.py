"""The controls, dialogs and tabs of Districts."""
