"""Compiled tabu search. Like the solver's kernels, it checks no bounds."""
