"""Individuals, and populations of them in preallocated arrays."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from fjsp.errors import InputError
from fjsp.solver.kernels.batches import first_invalid, first_untrue
from fjsp.solver.kernels.decode import decode
from fjsp.solver.kernels.selection import admit, find_equal, rank_space
from fjsp.solver.kernels.shop import Shop


class Individual(NamedTuple):
    """N machine genes and N operation genes, counted from 0, and their makespan in ticks."""

    genes: np.ndarray
    makespan: int

    def __lt__(self, other: tuple) -> bool:
        """By makespan alone, so that `sorted` and `min` work."""
        return self.makespan < other[1]

    def __gt__(self, other: tuple) -> bool:
        return self.makespan > other[1]


def checked(shop: Shop, genes: ArrayLike) -> Individual:
    """Decodes a copy of `genes`. Every chromosome from outside the kernels passes through here."""
    given = as_array(genes)
    if given.ndim == 1 and given.dtype.kind in "iu":
        narrow = given.astype(np.uint16)
        if given.dtype == narrow.dtype or np.array_equal(given, narrow):
            makespan = decode(shop, narrow)
            if makespan >= 0:
                return Individual(narrow, makespan)
    raise _not_a_chromosome(shop, "not")


def verified(shop: Shop, individual: Individual) -> Individual:
    """A copy of an individual whose makespan is that of its genes."""
    if not hasattr(individual, "makespan"):
        raise InputError(
            f"expected an individual, as run.evaluate gives, not {type(individual).__name__}"
        )
    found = checked(shop, individual.genes)
    if found.makespan != individual.makespan:
        raise InputError("these genes changed since they were evaluated: call run.evaluate")
    return found


def checked_rows(shop: Shop, genes: ArrayLike) -> np.ndarray:
    """The same for a chromosome in each row, without decoding them."""
    if (row := first_invalid(shop, narrow := _narrowed(genes))) >= 0:
        raise _not_a_chromosome(shop, f"row {row} is not")
    return narrow


def as_array(values: ArrayLike) -> np.ndarray:
    """Rows of unequal length give an array of objects, which every check refuses."""
    try:
        return np.asarray(values)
    except ValueError:
        return np.asarray(values, object)


def _narrowed(genes: ArrayLike) -> np.ndarray:
    given = as_array(genes)
    if given.ndim != 2 or given.dtype.kind not in "iu":
        remedy = "; run.from_keys turns real numbers into genes" if given.dtype.kind == "f" else ""
        raise InputError(
            f"expected a 2-D array of whole numbers, a chromosome a row, not {given.dtype} "
            f"of shape {given.shape}{remedy}"
        )
    narrow = np.array(given, np.uint16, order="C")
    if given.dtype != narrow.dtype:
        narrow[given != narrow] = 2**16 - 1  # no gene is that large
    return narrow


def _not_a_chromosome(shop: Shop, start: str) -> InputError:
    n = len(shop.operations)
    return InputError(
        f"{start} a chromosome of this instance: it needs {n} indexes of eligible machines, then "
        f"{n} job numbers, each job once per operation, all whole numbers counted from 0"
    )


class Storage(NamedTuple):
    """A population's arrays at full capacity. Kernels trust what is in them."""

    genes: np.ndarray
    makespans: np.ndarray
    space: np.ndarray  # scratch for ranking


class Population:
    """A list of individuals of fixed length, which is also an array. `Run.populate` makes one.

    `storage`, `size`, `top`, `holds` and `admit` check nothing: see docs/development.md.
    """

    def __init__(self, shop: Shop, capacity: int, recent: Sequence[np.ndarray] = ()) -> None:
        """`recent` holds the genes and makespans that the run evaluated last, if any."""
        self._recent = recent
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

    @property
    def makespans(self) -> np.ndarray:
        """A copy, in ticks."""
        return self.storage.makespans[: self.size].copy()

    def replace(self, genes: ArrayLike, makespans: ArrayLike) -> None:
        """All individuals at once, by evaluated ones. Counts nothing."""
        rows, claimed = _narrowed(genes), as_array(makespans)
        own = self.storage.genes[: self.size], self.storage.makespans[: self.size]
        if (rows.shape, claimed.shape) != (own[0].shape, own[1].shape):
            raise InputError(
                f"this population needs genes of shape {own[0].shape} and {self.size} makespans, "
                f"not {rows.shape} and {claimed.shape}"
            )
        if claimed.dtype.kind not in "iuf" or (claimed % 1).any():
            raise InputError("makespans are whole numbers of ticks, as run.evaluate_many gives")
        whole = np.array(claimed, np.int64)
        if (row := first_untrue(self.shop, rows, whole, *own, *(self._recent or own))) >= 0:
            checked_rows(self.shop, rows)
            raise InputError(f"row {row} has another makespan than {whole[row]}: evaluate it first")
        own[0][:], own[1][:] = rows, whole

    def sort(self, key: Callable[[Individual], Any] | None = None, reverse: bool = False) -> None:
        """In place; by default the best first."""
        self[:] = sorted(self, key=key, reverse=reverse)

    def best(self) -> Individual:
        return self[int(self.storage.makespans[: self.size].argmin())]

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Individual]:
        return (self[row] for row in range(self.size))

    @overload
    def __getitem__(self, index: int) -> Individual: ...
    @overload
    def __getitem__(self, index: slice) -> list[Individual]: ...
    def __getitem__(self, index: int | slice) -> Individual | list[Individual]:
        if isinstance(index, slice):
            return [self[row] for row in range(self.size)[index]]
        row = range(self.size)[index]
        return Individual(self.storage.genes[row].copy(), self.storage.makespans.item(row))

    def __setitem__(self, index: int | slice, given: Any) -> None:
        """An individual, or for a slice as many as it has."""
        if isinstance(index, slice):
            rows, found = range(self.size)[index], [verified(self.shop, one) for one in given]
            if len(found) != len(rows):
                raise InputError(f"this slice needs {len(rows)} individuals, not {len(found)}")
            for row, individual in zip(rows, found, strict=True):
                self.storage.genes[row], self.storage.makespans[row] = individual
        else:
            row = range(self.size)[index]
            self.storage.genes[row], self.storage.makespans[row] = verified(self.shop, given)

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
