"""Graph files. docs/formats.md gives the rules.

`source` unpacks and decodes a file. A reader turns that into a `draft`, which `weights` and `direction` finish.

- `specified/` reads the formats that say how they are written.
- `text/` reads tables and typed text by the options alone.
- `guessing/` fills in the options that were left open. Every opinion on what a label or column looks like is there.

`reading`, `writing` and `objects` are the front doors.
"""
