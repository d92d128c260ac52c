"""This package lays out each declared `Page` in Dash, and answers the browser's requests.

It may import `jobs` and `uploads`, but neither `api` nor `server`.
"""
