"""Parsers from bytes, text and cells to plain data. `fjsp.reading` makes instances of it."""
