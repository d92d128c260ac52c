"""Ways to spoil a JSON document."""

import copy

AWKWARD = [
    *(None, True, 0, -1, 0.5, 1e308, 5e-324, 10**400, float("nan"), float("inf")),
    *("", "1", "\ud800", "\x00", "x" * 10_000, "2021-02-30", "0001-01-01", "9999-12-31"),
    *([], [[]], [None] * 3, {}, {"": {}}, {"\ud800": 1}, {"preset": []}),
]


def paths(node, path=()):
    keys = node if isinstance(node, dict) else range(1) if node and isinstance(node, list) else ()
    for key in keys:
        yield (*path, key)
        yield from paths(node[key], (*path, key))


def replaced(document, path, value):
    """A copy with `value` at `path`, or with nothing there if `value` is the ellipsis."""
    node, key = copy.copy(document), path[0]
    if len(path) > 1:
        node[key] = replaced(node[key], path[1:], value)
    elif value is ...:
        del node[key]
    else:
        node[key] = value
    return node
