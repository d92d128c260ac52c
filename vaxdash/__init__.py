"""How long to wait between two vaccine doses when supply is short."""
