"""This package translates messages, and writes numbers and dates. It imports only `errors`."""
