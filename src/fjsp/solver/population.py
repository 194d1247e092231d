"""A population of individuals, kept in arrays that the kernels work on.

The *kernels* are the compiled inner loops, which check nothing.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from fjsp.errors import InputError
from fjsp.solver.individual import (
    Individual,
    as_array,
    as_gene_rows,
    checked_individual,
    checked_rows,
)
from fjsp.solver.kernels.batches import NO_ROW, first_untrue_row
from fjsp.solver.kernels.selection import mark_present, rank_space, replace_worst
from fjsp.solver.kernels.shop import Shop


class Storage(NamedTuple):
    """A population's arrays at full capacity. Kernels trust what is in them."""

    genes: np.ndarray
    makespans: np.ndarray
    space: np.ndarray  # scratch for ranking


class RecentBatch:
    """The chromosomes of a run's last `evaluate_many`, with their makespans.

    The run writes it, and all its populations read it. `Population.replace` checks each makespan
    that it is given, and can spare the decoding for a row that it finds here.
    """

    def __init__(self) -> None:
        self.genes = np.zeros((0, 0), np.uint16)
        self.makespans = np.zeros(0, np.int64)


class Population:
    """Evaluated individuals, which can be used as a list of fixed length or as two arrays.

    `Run.populate` makes a population. As a list, it can be indexed, sliced, assigned to and
    iterated over. As arrays, it is read through `genes` and `makespans`, and written by `replace`.
    All that comes out is a copy, and all that goes in is checked and copied. None of this counts
    toward the TIN.

    Structures write migrants and children into a population between steps, so an algorithm should
    read it afresh in each step.

    Attributes
    ----------
    capacity : int
        The most individuals that it has room for.

    Notes
    -----
    `storage`, `size`, `top`, `holds` and `admit` are for structures and compiled algorithms. They
    check nothing, and may change between releases: see docs/development.md.

    Examples
    --------
    >>> import fjsp
    >>> run = fjsp.Run(fjsp.read("K1"), seed=1)
    >>> population = run.populate(5)
    >>> population.genes.shape
    (5, 24)

    Replace the worst individual by a mutant of the best:

    >>> population.sort()
    >>> population[-1] = run.evaluate(run.mutate(population[0].genes))

    Replace all individuals by their mutants:

    >>> mutants = run.mutate(population.genes)
    >>> population.replace(mutants, run.evaluate_many(mutants))
    >>> run.evaluations
    11
    """

    def __init__(self, shop: Shop, capacity: int, recent: RecentBatch) -> None:
        self.shop = shop
        self.capacity = capacity
        self.size = 0  # the rows of `storage` that are in use
        self.storage = Storage(
            genes=np.zeros((capacity, 2 * len(shop.operations)), np.uint16),
            makespans=np.zeros(capacity, np.int64),
            space=rank_space(capacity),
        )
        self._recent = recent

    @property
    def full(self) -> bool:
        """Whether it has reached its capacity. Some start smaller and grow, as IWO's weeds do."""
        return self.size == self.capacity

    @property
    def genes(self) -> np.ndarray:
        """A copy of the chromosomes, with a row for each individual."""
        return self.storage.genes[: self.size].copy()

    @property
    def makespans(self) -> np.ndarray:
        """A copy of the individuals' makespans, in ticks."""
        return self.storage.makespans[: self.size].copy()

    def replace(self, genes: ArrayLike, makespans: ArrayLike) -> None:
        """Replace all individuals at once by evaluated ones.

        Parameters
        ----------
        genes : array_like of int
            A chromosome in each row, and as many rows as the population has.
        makespans : array_like
            Each row's makespan in ticks, as `Run.evaluate_many` gave it.

        Raises
        ------
        InputError
            If a shape is wrong, a row is no chromosome, or a makespan is not that of its row.
            The population then stays as it was.
        """
        old_genes = self.storage.genes[: self.size]
        old_makespans = self.storage.makespans[: self.size]
        new_genes = as_gene_rows(genes)
        claimed = as_array(makespans)
        if new_genes.shape != old_genes.shape or claimed.shape != old_makespans.shape:
            raise InputError(
                f"this population needs genes of shape {old_genes.shape} and {self.size} "
                f"makespans, not {new_genes.shape} and {claimed.shape}"
            )
        new_makespans = _as_ticks(claimed)

        # Find a row that is no chromosome, or whose makespan is not the claimed one.
        untrue_row = first_untrue_row(
            self.shop,
            new_genes,
            new_makespans,
            old_genes,
            old_makespans,
            self._recent.genes,
            self._recent.makespans,
        )
        if untrue_row != NO_ROW:
            checked_rows(self.shop, new_genes)  # this raises if the fault is in the genes
            raise InputError(
                f"row {untrue_row} has another makespan than {new_makespans[untrue_row]}: "
                "evaluate it first"
            )
        old_genes[:] = new_genes
        old_makespans[:] = new_makespans

    def sort(self, key: Callable[[Individual], Any] | None = None, reverse: bool = False) -> None:
        """Sort the individuals in place, by default the best first. Equals keep their order.

        Parameters
        ----------
        key : callable, optional
            Gives the value to sort an `Individual` by, in place of its makespan.
        reverse : bool, default False
            Whether to put the highest value first.
        """
        self[:] = sorted(self, key=key, reverse=reverse)

    def best(self) -> Individual:
        """Return the individual with the lowest makespan.

        Returns
        -------
        Individual
            A copy of it, or of the first if several are equally good.
        """
        best_row = int(self.storage.makespans[: self.size].argmin())
        return self[best_row]

    def __len__(self) -> int:
        """Return the number of individuals, which may be below the capacity."""
        return self.size

    def __iter__(self) -> Iterator[Individual]:
        """Yield a copy of each individual."""
        return (self[row] for row in range(self.size))

    @overload
    def __getitem__(self, index: int) -> Individual: ...
    @overload
    def __getitem__(self, index: slice) -> list[Individual]: ...
    def __getitem__(self, index: int | slice) -> Individual | list[Individual]:
        """Return a copy of an individual, or for a slice a list of copies."""
        # Indexing a range treats negative and excessive indexes as a list does.
        rows = range(self.size)
        if isinstance(index, slice):
            return [self[row] for row in rows[index]]
        row = rows[index]
        return Individual(self.storage.genes[row].copy(), self.storage.makespans.item(row))

    def __setitem__(self, index: int | slice, given: Any) -> None:
        """Store an evaluated individual, or for a slice as many as it has places.

        Raises
        ------
        InputError
            If their number is wrong, or one is no individual with the makespan of its genes.
        """
        if isinstance(index, slice):
            self._set_rows(range(self.size)[index], given)
            return
        row = range(self.size)[index]
        self.storage.genes[row], self.storage.makespans[row] = checked_individual(self.shop, given)

    def _set_rows(self, rows: range, given: Any) -> None:
        """Store an iterable of evaluated individuals, one in each of these rows."""
        # All are checked first, so that a refusal changes nothing.
        individuals = [checked_individual(self.shop, individual) for individual in given]
        if len(individuals) != len(rows):
            raise InputError(f"this slice needs {len(rows)} individuals, not {len(individuals)}")
        for row, individual in zip(rows, individuals, strict=True):
            self.storage.genes[row], self.storage.makespans[row] = individual

    def top(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the best individuals as arrays, best first.

        Parameters
        ----------
        count : int
            How many are wanted. A smaller population gives all that it has.

        Returns
        -------
        genes, makespans : numpy.ndarray
            Copies of their chromosomes and of their makespans.
        """
        genes, makespans, _ = self.storage
        rows = makespans[: self.size].argsort(kind="stable")[:count]
        return genes[rows], makespans[rows]

    def holds(self, genes: np.ndarray, makespans: np.ndarray) -> np.ndarray:
        """Tell for each of some individuals whether this population has an equal one.

        Parameters
        ----------
        genes, makespans : numpy.ndarray
            Individuals of the same run, in arrays such as `top` gives. They are not checked.

        Returns
        -------
        numpy.ndarray of bool
            An answer for each row.
        """
        storage = self.storage
        present = np.zeros(len(makespans), bool)
        mark_present(storage.genes, storage.makespans[: self.size], genes, makespans, present)
        return present

    def admit(self, genes: np.ndarray, makespans: np.ndarray, welcome: np.ndarray) -> None:
        """Put newcomers in place of the worst individuals, however good or bad they are.

        Parameters
        ----------
        genes, makespans : numpy.ndarray
            Individuals of the same run, in arrays such as `top` gives. They are not checked.
        welcome : numpy.ndarray of bool
            For each of them, whether it gets in. Those beyond the population's size stay out.
        """
        storage = self.storage
        replace_worst(
            storage.genes, storage.makespans[: self.size], storage.space, genes, makespans, welcome
        )


def _as_ticks(makespans: np.ndarray) -> np.ndarray:
    """Copy makespans into the type of array that kernels take, if they are whole numbers."""
    are_numbers = makespans.dtype.kind in "iuf"  # signed or unsigned integers, or floats
    if not are_numbers or (makespans % 1).any():
        raise InputError("makespans are whole numbers of ticks, as run.evaluate_many gives")
    return np.array(makespans, np.int64)
