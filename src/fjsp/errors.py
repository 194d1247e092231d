"""The one error that stands for bad input, with common checks and parts of its messages."""

from collections.abc import Sequence
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

MAX_EXCERPT = 40  # characters of the input that a message quotes


class InputError(ValueError):
    """Input that cannot be used, such as a faulty file or a setting that is out of range.

    The message names the place and the cause. The `fjsp` command prints it, and exits with 2.

    Examples
    --------
    >>> import fjsp
    >>> try:
    ...     fjsp.Instance.from_lists([[{"saw": -2}]], name="workshop")
    ... except fjsp.InputError as error:
    ...     print(error)
    workshop, job 1, operation 1: the time -2 is negative
    """


def check_settings(**settings: tuple[object, float, float]) -> None:
    """Check that the settings of an algorithm are numbers within their ranges.

    Parameters
    ----------
    **settings : tuple of (value, lowest, highest)
        Each keyword is a setting's name. Both ends belong to the range. If `lowest` is an int,
        the value must be a whole number too, so write 0.0 to allow fractions.

    Raises
    ------
    InputError
        For the first setting that is out of range or no number. True and False are no numbers.

    Examples
    --------
    >>> import fjsp
    >>> fjsp.check_settings(size=(30, 1, 500), inertia=(0.7, 0.0, 1.0))
    >>> fjsp.check_settings(size=(2.5, 1, 500))
    Traceback (most recent call last):
        ...
    fjsp.errors.InputError: size must be a whole number from 1 to 500, not 2.5
    """
    for name, (value, lowest, highest) in settings.items():
        must_be_whole = type(lowest) is int
        if not _is_number_in_range(value, lowest, highest, must_be_whole):
            wanted = "a whole number" if must_be_whole else "a number"
            raise InputError(f"{name} must be {wanted} from {lowest} to {highest}, not {value!r}")


def _is_number_in_range(value: object, lowest: float, highest: float, must_be_whole: bool) -> bool:
    if isinstance(value, bool) or not isinstance(value, Integral if must_be_whole else Real):
        return False
    return lowest <= value <= highest  # type: ignore[operator]


def whole_number(name: str, value: object, low: int, high: int) -> int:
    """Return a setting as an int, or raise an InputError unless it is from `low` to `high`.

    A float without a fraction counts as whole, so that a user may write 1e5.
    """
    number = by_value(value, like=0)
    if type(number) is int and low <= number <= high:
        return number
    raise InputError(f"{name} must be a whole number from {low} to {high:,}, not {value!r}")


def by_value(value: Any, like: object = None) -> Any:
    """Return a NumPy scalar as Python's own, and a whole number as an int if `like` is an int.

    So the type of a number reaches no seed and no record. Anything else is returned as it is.

    Examples
    --------
    >>> by_value(1e4, like=100), by_value(2.5, like=100), by_value(1.0, like=0.5)
    (10000, 2.5, 1.0)
    """
    if type(value).__module__ == "numpy" and value.ndim == 0:  # this module imports no NumPy
        value = value.item()
    if type(like) is int and isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def hint(name: object, known: Sequence[str]) -> str:
    """Suggest the known name that is closest to an unknown one, or else list all that are known."""
    closest = get_close_matches(str(name), known, n=1)
    if closest:
        return f"did you mean {closest[0]!r}?"
    return f"known: {', '.join(known)}"


def excerpt(text: str) -> str:
    """Cut a piece of the input to a length that a message can quote."""
    return text[:MAX_EXCERPT]


def printable(text: object) -> str:
    """Escape control characters, since names come from files and must not steer the terminal."""
    return "".join(char if char.isprintable() else _escaped(char) for char in str(text))


def _escaped(char: str) -> str:
    return ascii(char)[1:-1]  # without the quotes
