"""The values that a tuning may try for each setting: an interval, or a list of choices.

A *span* is one setting's range.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any, NotRequired, TypedDict, TypeGuard

from fjsp.errors import InputError
from fjsp.experiment.yaml_files import read_yaml
from fjsp.formats.instances import read
from fjsp.locations import PROJECT
from fjsp.registry import is_our_extension, is_users, label, resolve
from fjsp.solver.parameters import NAMES, PAPER, Contradiction, Parameters


class Interval(TypedDict):
    """All numbers from `low` to `high`. They are whole numbers if these two are."""

    low: float
    high: float
    log: NotRequired[bool]  # whether to draw evenly on a logarithmic scale


Range = Interval | list[Any]
Ranges = dict[str, Range]  # by setting

EDGE_WIDTH = 0.05  # the share of an interval, at either end, that counts as its edge
SIGNIFICANT_DIGITS = 3  # of a drawn decimal number


def built_in_ranges(spec: str) -> Ranges:
    """Return the ranges that `tune: true` stands for, from config/ranges.yaml."""
    ranges_by_algorithm = read_yaml(PROJECT / "config/ranges.yaml")
    name = label(spec)
    # The algorithm whose settings of Table 2 it takes, if any.
    base = _papers_base_of(spec) if is_users(spec) else spec
    if base in (*PAPER, "S8"):
        used = Parameters().used_by(base)
        table_2 = ranges_by_algorithm["Table 2"]
        return {setting: span for setting, span in table_2.items() if setting in used}
    if is_our_extension(spec) and name in ranges_by_algorithm:
        return ranges_by_algorithm[name]
    raise InputError(
        f"{name} has no built-in ranges; give yours, as in `tune: {{size: {{low: 2, high: 50}}}}`"
    )


def _papers_base_of(spec: str) -> str | None:
    """Return "S1" for a subclass of the GA, "S2" for one of IWO, and else None."""
    bases = getattr(resolve(spec), "__mro__", ())
    return next((name for name in ("S1", "S2") if resolve(name) in bases), None)


def checked_range(name: str, span: Range, default: Any) -> Range:
    """Check the range of the setting `name`, and give its limits the type of the values to draw.

    Whole limits draw whole numbers, unless the setting's `default` is a float.
    """
    if isinstance(span, list):
        return span
    low = span["low"]
    high = span["high"]
    log = span.get("log", False)
    if not -math.inf < low < high < math.inf:
        raise InputError(f"{name}: `low` must be below `high`, and both finite")
    if log and low <= 0:
        raise InputError(f"{name}: with `log`, `low` must be above 0")
    if type(default) is int:
        if low != int(low) or high != int(high):
            raise InputError(
                f"{name} is a whole number by default, so `low` and `high` must be whole too"
            )
        return {"low": int(low), "high": int(high), "log": log}
    if float in (type(default), type(low), type(high)):
        return {"low": float(low), "high": float(high), "log": log}
    return {"low": low, "high": high, "log": log}


def _extreme_values(span: Range) -> list[Any]:
    """Return the values that stand for a whole range: an interval's ends, or all choices."""
    return span if isinstance(span, list) else [span["low"], span["high"]]


def check_against_table_2(ranges: Ranges, fixed: Mapping[str, Any], parameters: Parameters) -> None:
    """Raise an InputError if a range has a value that Table 2 forbids.

    Nor may a value overrule one of the `fixed` settings, as a maximum below a fixed minimum would.
    """
    fixed_of_table_2 = {name: value for name, value in fixed.items() if name in NAMES}
    start = asdict(parameters) | fixed_of_table_2
    for name, span in ranges.items():
        if name not in NAMES:
            continue
        for value in _extreme_values(span):
            # `Parameters` checks the value. A minimum above its maximum is no fault by itself,
            # since the tuning lowers that minimum. It is one only if the minimum is fixed.
            with suppress(Contradiction):
                replace(parameters, **{name: value})
            for lowered in with_minimums_lowered({name: value}, start):
                if lowered in fixed:
                    cause = f"{name} cannot be {value}, since {lowered} is {fixed[lowered]}"
                    raise InputError(cause)


def check_against_algorithm(spec: str, ranges: Ranges, fixed: Mapping[str, Any]) -> None:
    """Start an algorithm of ours with each end of each range, so that it can refuse the value."""
    from fjsp.solver.run import Run, with_parameters  # here, since it loads the kernels

    for name, span in ranges.items():
        if name in NAMES:
            continue
        for value in _extreme_values(span):
            algorithm = with_parameters(resolve(spec), **fixed, **{name: value})
            Run(read("K1"), seed=0, tin=1).search(algorithm)


def with_minimums_lowered(drawn: Mapping[str, Any], start: Mapping[str, Any]) -> dict[str, Any]:
    """Return the drawn settings, with any minimum that is above its maximum lowered to that.

    A pair is named `x_min` and `x_max`, or `min_x` and `max_x`, and counts if either was drawn.
    `start` has the settings that were not drawn. A minimum among these is added if it is lowered.
    """
    settings = {**start, **drawn}
    corrected = dict(drawn)
    for minimum, value in settings.items():
        for maximum in _names_of_maximum(minimum):
            limit = settings.get(maximum)
            is_tuned = minimum in drawn or maximum in drawn
            if is_tuned and _is_number(value) and _is_number(limit) and value > limit:
                corrected[minimum] = limit
    return corrected


def _names_of_maximum(name: str) -> list[str]:
    """Return what a setting's maximum may be called, which is nothing unless it is a minimum."""
    names = []
    if name.endswith("_min"):
        names.append(name.removesuffix("_min") + "_max")
    if name.startswith("min_"):
        names.append("max_" + name.removeprefix("min_"))
    return names


def _is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool)


def rounded(span: Interval, value: float) -> float:
    """Round a drawn value, so that a table can state it.

    It keeps three significant digits, or more where the interval is narrow: between 0.999 and
    0.99999, the value 0.99951234 becomes 0.999512.
    """
    if isinstance(value, int) or value == 0:
        return value
    # Digits are counted from the first one of the value, or of the width if that is smaller.
    scale = min(abs(value), span["high"] - span["low"])
    decimals = SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(scale))
    return min(max(round(value, decimals), span["low"]), span["high"])


def holds(span: Range, value: Any) -> bool:
    """Tell whether a tuning could draw this value from the range."""
    if isinstance(span, list):
        return value in span
    has_its_type = type(value) in (int, type(span["low"]))  # an int suits a range of floats too
    return has_its_type and span["low"] <= value <= span["high"]


def edge(span: Range, value: Any) -> str:
    """Return "low" or "high" if a value lies at that edge of its range, and otherwise "".

    A winner at an edge suggests that a wider range would do better. Only numbers have edges.
    """
    extremes = _extreme_values(span)
    if not all(map(_is_number, extremes)):
        return ""
    if value < min(extremes):  # a minimum that was lowered out of its range
        return "low"
    if isinstance(span, list):
        is_low = value <= min(span)
        is_high = value >= max(span)
    else:
        scale = math.log if span.get("log") else float
        position = (scale(value) - scale(span["low"])) / (scale(span["high"]) - scale(span["low"]))
        is_low = position <= EDGE_WIDTH
        is_high = position >= 1 - EDGE_WIDTH
    if is_low:
        return "low"
    return "high" if is_high else ""


def in_words(span: Range) -> str:
    """Return a range as text for a table, such as "0.001 to 1 (log)"."""
    if isinstance(span, list):
        return ", ".join(map(str, span))
    words = f"{span['low']:.15g} to {span['high']:.15g}"
    return f"{words} (log)" if span.get("log") else words


def settings_in_words(settings: Mapping[str, Any]) -> str:
    """Return settings as text, such as "size=40, style=a"."""
    return ", ".join(f"{name}={value}" for name, value in settings.items())
