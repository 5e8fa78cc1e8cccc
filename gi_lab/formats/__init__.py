"""Graph files. docs/formats.md gives the rules.

source unpacks and decodes. One module for each family of formats turns that into a draft, which
becomes a networkx graph. reading and writing are the front doors.
"""
