"""The fast twin of `fjsp/plain.py`: compiled loops on flat arrays. Read that file first.

A kernel may not make an array: no `.copy()`, `np.zeros`, list, `a + b` on arrays, or assignment of
one array to a slice of another. It takes scratch space as an argument, and copies with
`primitives.copy`. It checks no bounds either, so callers validate all that enters.
"""
