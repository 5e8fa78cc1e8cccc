"""Graph files. docs/formats.md gives the rules.

source unpacks and decodes. One module for each family of formats turns that into a draft, to which the rules
that all formats share are applied. reading, writing and objects are the front doors. Text without a signature
goes to `text`, which tries each of its strict readings.
"""
