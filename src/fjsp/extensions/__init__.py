"""Our own algorithms. Nothing here is in the paper, or in Figures 3 to 11.

The paper's algorithms are S1 to S7. Each is a *base* algorithm, alone or in a *structure* that
combines several searches. The *mixed* structure applies an operator after each iteration of a base.

Two more algorithms in the mixed structure:

- `steered`: S8, whose mutation strength follows the population's diversity.
- `memetic`: S9, which improves every child by tabu search. It is the default of `fjsp.solve`.
- `kernels`: that tabu search, compiled.

Three more bases for the structures, which use only the public interface. They search on *random
keys*, real numbers that stand for a chromosome:

- `swarm`: PSO, particle swarm optimisation.
- `bees`: ABC, the artificial bee colony.
- `differential`: DE, differential evolution.

What our experiments compare them with:

- `combinations`: any base in any structure, by name, and controls for having several populations.
- `controls`: S8 without its feedback.
- `climber`: a hill-climber, the control that has no population.
- `by_the_text`: S1 to S7 in a form whose tuning cannot contradict the paper's text.
- `interventions`: ways to lower or raise an algorithm's diversity.
- `cpsat`: the constraint solver CP-SAT of OR-Tools, as a yardstick.

To write an algorithm of your own, start with `differential`, the shortest base. To see how short
schedules are found, start with `memetic`. docs/extensions.md describes the algorithms.

docs/glossary.md defines the terms.
"""
