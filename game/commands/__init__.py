"""Everything that can be done to a running world. Keys, scenario events and the API all send these.

Each family of commands has a module, and `table` gathers them.
"""
