"""Places, vaccine presets and the reading of officials' tables."""
