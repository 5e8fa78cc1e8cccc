"""Formats with a specification. A file of these says how it is written, so nothing here guesses."""
