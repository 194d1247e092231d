"""Individuals, and populations of them in preallocated arrays."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fjsp.errors import InputError
from fjsp.solver.kernels.decode import decode
from fjsp.solver.kernels.selection import admit, find_equal, rank_space
from fjsp.solver.kernels.shop import Shop


class Individual(NamedTuple):
    """N machine genes and N operation genes, counted from 0, and their makespan in ticks."""

    genes: np.ndarray
    makespan: int


def checked(shop: Shop, genes: ArrayLike) -> Individual:
    """Decodes a copy of `genes`. Every chromosome from outside the kernels passes through here."""
    given = np.asarray(genes)
    if given.ndim == 1 and given.dtype.kind in "iu":
        narrow = given.astype(np.uint16)
        if given.dtype == narrow.dtype or np.array_equal(given, narrow):
            makespan = decode(shop, narrow, False)
            if makespan >= 0:
                return Individual(narrow, makespan)
    n = len(shop.operations)
    raise InputError(
        f"not a chromosome of this instance: it needs {n} indexes of eligible machines, then "
        f"{n} job numbers, each job once per operation, all whole numbers counted from 0"
    )


class Storage(NamedTuple):
    """A population's arrays at full capacity. Kernels trust what is in them."""

    genes: np.ndarray
    makespans: np.ndarray
    space: np.ndarray  # scratch for ranking


class Population:
    """A list of individuals: iterate, index and assign. `Run.populate` makes one.

    `storage`, `size`, `top`, `holds` and `admit` check nothing: see docs/development.md.
    """

    def __init__(self, shop: Shop, capacity: int) -> None:
        genes = np.zeros((capacity, 2 * len(shop.operations)), np.uint16)
        self.storage = Storage(genes, np.zeros(capacity, np.int64), rank_space(capacity))
        self.shop, self.capacity, self.size = shop, capacity, 0

    @property
    def full(self) -> bool:
        """False while a population that started small is still growing."""
        return self.size == self.capacity

    @property
    def genes(self) -> np.ndarray:
        """A copy, with a row for each individual."""
        return self.storage.genes[: self.size].copy()

    def best(self) -> Individual:
        return self[int(self.storage.makespans[: self.size].argmin())]

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Individual]:
        return (self[row] for row in range(self.size))

    def __getitem__(self, index: int) -> Individual:
        row = range(self.size)[index]
        return Individual(self.storage.genes[row].copy(), self.storage.makespans.item(row))

    def __setitem__(self, index: int, individual: Individual) -> None:
        genes, makespan = checked(self.shop, individual.genes)
        if makespan != individual.makespan:
            raise InputError("these genes changed since they were evaluated: call run.evaluate")
        row = range(self.size)[index]
        self.storage.genes[row], self.storage.makespans[row] = genes, makespan

    def top(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Genes and makespans of the best `count`."""
        genes, makespans, _ = self.storage
        rows = makespans[: self.size].argsort(kind="stable")[:count]
        return genes[rows], makespans[rows]

    def holds(self, genes: np.ndarray, makespans: np.ndarray) -> np.ndarray:
        """For each of these rows, whether this population has an equal one."""
        own, found = self.storage, np.zeros(len(makespans), bool)
        find_equal(own.genes, own.makespans[: self.size], genes, makespans, found)
        return found

    def admit(self, genes: np.ndarray, makespans: np.ndarray, welcome: np.ndarray) -> None:
        """The welcome rows of another population of the same run replace the worst of this one."""
        own = self.storage
        admit(own.genes, own.makespans[: self.size], own.space, genes, makespans, welcome)
