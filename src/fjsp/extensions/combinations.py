"""Any base in any structure, by name, and two controls for the multipopulation structure."""

from collections.abc import Callable, Sequence
from copy import copy
from functools import partial
from typing import Any

import fjsp
from fjsp.errors import InputError, hint
from fjsp.solver.run import Algorithm

BASES = ("GA", "IWO", "PSO", "ABC", "DE")


class _Restarts:
    """Starts afresh on each third of the budget. Its mutation schedule, if any, starts anew too."""

    def __init__(self, base: Algorithm, run: fjsp.Run) -> None:
        self.base, self.run, self.started = base, run, 0
        self.restart()

    def restart(self) -> None:
        part, parts = copy(self.run), self.run.parameters.islands
        part.span = (self.started / parts, (self.started + 1) / parts)
        self.search = part.start(self.base)
        self.started += 1

    @property
    def populations(self) -> Sequence[fjsp.Population]:
        return self.search.populations

    def step(self) -> None:
        parts = self.run.parameters.islands
        if self.started < parts and self.run.progress >= self.started / parts:
            self.restart()
        self.search.step()


STRUCTURES: dict[str, Callable[[Algorithm], Algorithm]] = {
    "alone": lambda base: base,
    "multipopulation": fjsp.multipopulation,
    "mixed": fjsp.mixed,
    "parallel": lambda base: fjsp.parallel(fjsp.GA, base),
    "multistage": lambda base: fjsp.multistage(base, fjsp.GA),
    "restarts": lambda base: partial(_Restarts, base),
    "larger": lambda base: lambda run: run.start(base, scale=run.parameters.islands),
}


def combine(run: fjsp.Run, base: str, structure: str, **settings: Any) -> fjsp.Search:
    """`settings` are the base's own."""
    for name, known in [(base, BASES), (structure, list(STRUCTURES))]:
        if name not in known:
            raise InputError(f"there is no base or structure {name!r}; {hint(name, known)}")
    algorithm = getattr(fjsp, base)
    return STRUCTURES[structure](partial(algorithm, **settings))(run)
