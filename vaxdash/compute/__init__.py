"""What every model needs to run fast: compiling, vector lanes, threads and the cache.

It may import only `settings`, `text`, `version` and `errors`.
"""
