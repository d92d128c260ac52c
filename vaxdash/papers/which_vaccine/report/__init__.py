"""This package turns a result into text, charts and exports. It may not import Dash or `page`."""
