"""A scenario is its presets, with the user's entries laid over them.

`load` fills a written scenario from the presets. `overlay` resolves a list of entries, `entries`
reads that list back from a scenario, and `edit` changes it, by what `changes` makes of a request.
`belonging` says which disease, place or vaccine each entry is about. The package may import
`presets`, `scenario` and what is below them.
"""
