"""The tabu search of our algorithm S9 (`fjsp.extensions.memetic`), compiled with Numba.

Read the modules in this order:

- `graph`: a schedule as a graph. It explains heads, tails, critical paths and blocks.
- `moves`: the moves that are open to a critical operation, and the estimate of each.
- `tabu`: the search, which makes the best move that is not forbidden, again and again.
- `settings`: the nine fitted numbers of S9.

The rules of `fjsp.solver.kernels` hold here too: a kernel makes no array and checks no bounds.

docs/glossary.md defines the terms.
"""
