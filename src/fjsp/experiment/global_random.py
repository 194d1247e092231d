"""Seeds the global random generators, which a user's algorithm may use instead of `run.rng`."""

import random
from collections.abc import Iterator
from contextlib import contextmanager

import numba
import numpy as np

from fjsp.registry import is_users


@contextmanager
def seeded_global_generators(spec: str, run_seed: int) -> Iterator[None]:
    """Seed `random` and `np.random` for one run of an algorithm, and restore them afterwards.

    Enter this before the run is made, since its clock starts then and the first call compiles.
    """
    if not is_users(spec):  # ours draw from the run alone
        yield
        return
    python_state = random.getstate()
    numpy_state = np.random.get_state()
    # Two seeds, or both would give the same numbers.
    python_seed, numpy_seed = map(int, np.random.SeedSequence(run_seed).generate_state(2))
    random.seed(python_seed)
    np.random.seed(numpy_seed)
    _seed_in_numba(python_seed, numpy_seed)
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)


@numba.njit
def _seed_in_numba(python_seed: int, numpy_seed: int) -> None:
    """Seed Numba's copies of the two generators, which only compiled code can reach."""
    random.seed(python_seed)
    np.random.seed(numpy_seed)
