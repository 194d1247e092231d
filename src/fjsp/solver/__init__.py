"""Sections 3 and 4 of the paper: its seven algorithms, compiled.

`fjsp/plain.py` has the same in one file of plain Python, and is the easiest way in. Here, start at
`algorithms.py`, which builds them from two base algorithms and the structures. The paper calls
them S1 to S7.

The paper:

- `algorithms`: S1 to S7 by name
- `ga`, `iwo`: the genetic algorithm and invasive weed optimisation (sections 3.1 and 3.2)
- `structures`: the ways to combine algorithms (sections 3.3 to 3.6)
- `mixing`: the GA's crossover as the operator of the mixed structure (Step 5-7)
- `decoding`: from a chromosome to its schedule (section 4.2)
- `parameters`, `readings`: the settings of Table 2, and named sets of values for them
- `measures`: a run's diversity, and how late it finds its best (section 5.2)

What any algorithm works with:

- `run`: one run, with its operators and random numbers
- `budget`: the count of individuals and seconds, which ends a run
- `population`, `individual`: evaluated chromosomes, and the checks on those from outside
- `overriding`: finds a subclass's own operators, and checks their genes
- `keys`: real numbers that stand for a chromosome, for continuous methods
- `kernels`: the compiled inner loops

Beyond the public interface, our algorithms use `run.start` to set up a member of a structure, and
`run.budget`: `allowance` before a batch of individuals, and `count` after it. Kernels take
`run.shop`, `run.bits` and `population.storage`, which nothing checks.

Importing a module that uses the kernels compiles or loads them. `parameters` and `readings` do not.

docs/glossary.md defines the terms.
"""
