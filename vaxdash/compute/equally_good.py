"""When two options are reported as equally good, on every page."""

EQUALLY_GOOD_MARGIN = 0.005  # of the better one's deaths
