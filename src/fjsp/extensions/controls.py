"""Two controls that take the feedback out of S8, to see whether that is why S8 works.

S8 is built on invasive weed optimisation (*IWO*), in which each individual sows mutated copies of
itself, its *seeds*. The method `distance` gives the mutations per seed, which the paper calls
*Dmut*. S8 raises that strength whenever its population has lost too much diversity.

`constant` never raises its mutation strength. `yoked` raises it as much as S8 does, but at the
moments at which another run needed that.
"""

from bisect import bisect_right
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from fjsp.extensions.steered import SteeredIWO
from fjsp.solver.iwo import IWO
from fjsp.solver.run import Run
from fjsp.solver.structures import mixed


class _TapeEntry(NamedTuple):
    """The mutation strength of one iteration of S8."""

    progress: float  # the share of the budget that was spent by then
    distance: int  # Dmut, the mutations per seed


class _Constant(IWO):
    """IWO in which every seed gets one mutation, as in S8 while its diversity is high."""

    def distance(self) -> int:
        return 1


class _Recorded(SteeredIWO):
    """S8's IWO, which also appends each iteration's Dmut to the given list, the tape."""

    def __init__(self, tape: list[_TapeEntry], run: Run) -> None:
        super().__init__(run)
        self.tape = tape

    def distance(self) -> int:
        progress = self.run.progress
        distance = super().distance()
        self.tape.append(_TapeEntry(progress, distance))
        return distance


class _Yoked(IWO):
    """IWO that replays the Dmut of another run of S8, the donor, whatever its own diversity is.

    The donor runs first, only to record its Dmut. Its individuals are not counted toward this run's
    budget, and none of them is passed on.
    """

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.tape = [_TapeEntry(progress=0.0, distance=1)]  # so that every lookup finds an entry
        donor_seed = int(run.rng.integers(2**63))
        donor = Run(run.instance, donor_seed, run.budget.tin, parameters=run.parameters)
        donor.search(mixed(partial(_Recorded, self.tape)))  # this fills the tape

    def distance(self) -> int:
        """Return the Dmut that the donor had when it had spent as much of its budget."""
        entries_so_far = bisect_right(self.tape, self.run.progress, key=attrgetter("progress"))
        return self.tape[entries_so_far - 1].distance


constant = mixed(_Constant)
yoked = mixed(_Yoked)
