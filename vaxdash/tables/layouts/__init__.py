"""Where a table stands on its sheet, and its named columns. Nothing here is added up."""
