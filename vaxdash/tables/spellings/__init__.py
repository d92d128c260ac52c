"""How one cell spells a number, a date, a period or an age."""
