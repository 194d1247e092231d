"""What the GA and IWO need so that a subclass can replace one of their operators."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from fjsp.errors import InputError
from fjsp.solver.individual import checked_rows
from fjsp.solver.kernels.batches import randomise_rows
from fjsp.solver.kernels.shop import Shop

OPERATORS = frozenset(["initial", "select", "cross", "mutate"])


def overrides(search: object, papers_methods: Mapping[str, object]) -> bool:
    """Tell whether a search has a method of its own in place of any of the paper's."""
    for name, papers_function in papers_methods.items():
        function = getattr(getattr(search, name), "__func__", None)
        if function is not papers_function:
            return True
    return False


def random_genes(shop: Shop, bits: np.ndarray, count: int) -> np.ndarray:
    """Return so many random chromosomes as rows, and evaluate none (section 4.1)."""
    genes = np.empty((count, 2 * len(shop.operations)), np.uint16)
    randomise_rows(shop, bits, genes)
    return genes


def checked_genes(
    shop: Shop, operator: Callable[..., object], genes: ArrayLike, count: int
) -> np.ndarray:
    """Return a copy of the `genes` that an operator gave, if they are `count` chromosomes."""
    try:
        rows = checked_rows(shop, genes)
    except InputError as error:
        raise InputError(f"{_name_of(operator)} returned bad genes: {error}") from None
    if len(rows) != count:
        raise InputError(f"{_name_of(operator)} returned {len(rows)} rows, but must return {count}")
    return rows


def checked_children(
    shop: Shop, operator: Callable[..., object], children: object, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return copies of the two arrays of `count` children each that a crossover gave."""
    if not isinstance(children, tuple | list | np.ndarray) or len(children) != 2:
        raise InputError(f"{_name_of(operator)} must return two arrays of children")
    first, second = children
    return checked_genes(shop, operator, first, count), checked_genes(shop, operator, second, count)


def _name_of(operator: Callable[..., object]) -> str:
    return getattr(operator, "__qualname__", repr(operator))
