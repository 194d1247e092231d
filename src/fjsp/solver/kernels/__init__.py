"""The solver's inner loops, compiled by Numba. Read `fjsp/plain.py` first: these are its fast twin.

Start at `generations.py`, and follow its calls.

- `generations`: one whole generation of the GA or of IWO in a call
- `operators`: random chromosomes, crossover and mutation (sections 4.1 and 4.3 to 4.5)
- `selection`: tournaments, ranking, and making room for migrants
- `decode`: a chromosome's makespan (section 4.2)
- `batches`: the same steps on many chromosomes, for algorithms written in NumPy
- `shop`: an instance as the arrays that all of these read
- `primitives`: random numbers, copies, and counting bits
- `jit`: the decorators that compile a function
- `cache`: compiled code on disk, for the next process
- `numba_internals`: all that we use of Numba beyond its documented interface

A *kernel* is a compiled function that Python calls. Three rules hold for it and for all it calls:

1. It may not make an array: no `.copy()`, `np.zeros`, list, `a + b` on arrays, or assignment of
   one array to a slice of another. It takes scratch space as an argument, and copies with
   `primitives.copy`.
2. It checks neither bounds nor types, so its callers validate all that enters.
3. In a hot loop it writes a signed index as `array[U(index)]`. `U` makes the index unsigned, which
   spares Numba's test for a negative one.

docs/glossary.md defines the terms.
"""
