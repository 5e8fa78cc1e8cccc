"""Tables and typed text, read as the options say. `guessing` has settled those before anything here runs.

`cells` and `bulk` split delimited text into a `table`, which `edgelists` or `matrices` reads. `links`, `colons` and
`brackets` are the typed notations. That list is closed: another notation is refused, with a way to convert it.
"""
