"""The rollout: how many first and second doses are given on each day.

`supply` holds the one ledger of stock, and `expiry` the lots that do not last. `program` chooses
the first doses, as a linear program that `cbc` or `highs` solves, and `queue` schedules the second
doses that follow from them. This package imports nothing else of the engine.
"""
