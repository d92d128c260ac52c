"""Results as charts, sentences and workbooks."""
