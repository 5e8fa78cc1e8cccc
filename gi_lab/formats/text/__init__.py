"""Tables and typed text. A reading is either sure, or an error that names the option which settles it.

`reader` tries the typed notations, `printouts`, `links`, `brackets` and `colons`, of which one must explain every line.
Otherwise `cells` splits the text into a `table`. That is one of the `matrices`, or has `headers` above rows of
`neighbours` or `edges`. Almost any text could pass for edges, so their `ends` and `labels` must prove themselves.
"""
