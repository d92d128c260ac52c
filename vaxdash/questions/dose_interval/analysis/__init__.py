"""The results of the dose-interval commands, as JSON-typed values with no sentences or charts.

Each asks `calibration` for a model and strategies, hands them to `decision` or the `engine`, and
names what comes back by its wait.
"""
