"""Parsers from bytes, text and cells to plain data. `reading.py` makes instances of it."""
