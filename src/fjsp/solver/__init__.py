"""Sections 3 and 4 of the paper, compiled. Start at `algorithms.py`, or at `fjsp/plain.py`."""
