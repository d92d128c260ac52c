"""Reading officials' tables: `reader.read_series` for dated counts, `table` for any other."""
