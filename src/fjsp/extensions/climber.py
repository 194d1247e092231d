"""A hill-climber with the paper's mutations: the control that has no population. Our addition."""

import numpy as np

from fjsp import Run, check_settings
from fjsp.solver.kernels.decode import makespan_of
from fjsp.solver.kernels.generations import Bool, Int, disperse
from fjsp.solver.kernels.jit import Ints, Row, Words, kernel
from fjsp.solver.kernels.primitives import copy
from fjsp.solver.kernels.shop import Shop, ShopType

TRIES = 100  # a step, so that the call from Python costs little


@kernel(ShopType, Words, Row, Ints, Row, Int, Bool, Int)
def climb(
    shop: Shop,
    rng: np.ndarray,
    genes: np.ndarray,
    makespan: np.ndarray,
    neighbour: np.ndarray,
    mutations: int,
    both: bool,
    tries: int,
) -> int:
    for _ in range(tries):
        copy(neighbour, genes)
        disperse(shop, rng, neighbour, mutations, both)
        found = makespan_of(shop, neighbour, makespan[0], makespan[0])
        if found <= makespan[0]:
            copy(genes, neighbour)
            makespan[0] = found
    return makespan[0]


class Climber:
    """Moves to any neighbour that is no worse. A neighbour is `mutations` away, each of which
    changes `both` parts of the chromosome, or else either."""

    def __init__(self, run: Run, mutations: int = 2, both: bool = False) -> None:
        check_settings(mutations=(mutations, 1, 10_000))
        self.run, self.mutations, self.both = run, mutations, bool(both)
        self.populations = [run.populate(1)]

    def step(self) -> None:
        run, (genes, makespans, _) = self.run, self.populations[0].storage
        tries, spare = min(TRIES, run.budget.allowance(1)), genes[0].copy()
        best = climb(
            run.shop, run.bits, genes[0], makespans, spare, self.mutations, self.both, tries
        )
        run.budget.count(self.populations[0], tries, best)
