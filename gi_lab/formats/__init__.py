"""Graph files. docs/formats.md gives the rules.

`source` unpacks and decodes a file, and `detection` tells its format. A reader turns it into a `draft`, which `weights`
and `direction` finish. `specified/` reads the formats that say how they are written, and `text/` tables and typed text.

`reading`, `writing` and `objects` are the front doors.
"""
