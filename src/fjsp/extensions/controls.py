"""S8 without its feedback, in two ways, to see whether diversity is the reason that it works."""

from bisect import bisect_right
from functools import partial

from fjsp.extensions.steered import SteeredIWO
from fjsp.solver.iwo import IWO
from fjsp.solver.run import Run
from fjsp.solver.structures import mixed


class _Constant(IWO):
    """The gain is 0: always one mutation."""

    def distance(self) -> int:
        return 1


class _Recorded(SteeredIWO):
    def __init__(self, tape: list[tuple[float, int]], run: Run) -> None:
        super().__init__(run)
        self.tape = tape

    def distance(self) -> int:
        self.tape.append((self._run.progress, super().distance()))
        return self.tape[-1][1]


class _Yoked(IWO):
    """Replays the Dmut of another S8 run: as much mutation as S8, but deaf to its own diversity.

    That other run is apparatus. Its individuals are not counted, and none of them is passed on.
    """

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.tape = [(0.0, 1)]
        donor = Run(
            run.instance, int(run.rng.integers(2**63)), run.budget.tin, None, run.parameters
        )
        donor.search(mixed(partial(_Recorded, self.tape)))

    def distance(self) -> int:
        at = bisect_right(self.tape, self._run.progress, key=lambda entry: entry[0])
        return self.tape[at - 1][1]


constant = mixed(_Constant)
yoked = mixed(_Yoked)
