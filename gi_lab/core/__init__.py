"""What every other part stands on. Nothing here knows about any solver.

`graph` is the one internal graph, and `convert` the one way into it, with `attributes` for weights and colours.
`rounding` says which floats are nearly equal. `errors`, `arguments` and `given` refuse bad input.
`deadline` and `memory` watch the machine, `storage` writes files, and `brief` and `tables` put results
into words. `public` tidies what `help` shows. `outputs` keeps a command from losing what its output folder holds.
"""
