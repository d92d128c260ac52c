"""Scenarios as users write and change them, made whole from the presets."""
