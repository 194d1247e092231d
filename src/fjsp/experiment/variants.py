"""An entry of a study's `algorithms`, as the named variants that it stands for."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from fjsp.errors import InputError, hint
from fjsp.registry import BUILT_IN, label, resolve
from fjsp.solver.parameters import NAMES, Contradiction, Parameters, own_settings, split_settings


class Variant(NamedTuple):
    name: str
    spec: str  # what `registry.resolve` takes
    settings: dict[str, Any]


def variants(
    entry: Mapping[str, Any], base: Parameters, locate: Callable[[str], str]
) -> list[Variant]:
    """One for each algorithm of the entry, and each combination of its sweep.

    Of several algorithms, each takes the settings that it has; one that has none is left out.
    """
    several = isinstance(entry["algorithm"], list)
    specs = list(map(locate, entry["algorithm"] if several else [entry["algorithm"]]))
    fixed, sweep = entry.get("parameters", {}), entry.get("sweep", {})
    if reading := entry.get("reading", ""):
        base = Parameters.named(reading)
    if both := [name for name in sweep if name in fixed]:
        raise InputError(f"{both[0]} is in both `parameters` and `sweep`")
    for name, value in (fixed | sweep).items():
        if not (isinstance(name, str) and _is_plain(value)):
            raise InputError(
                f"{name}: a setting holds numbers, text, true, false, or lists of these"
            )
    takes = {spec: _taken(spec, fixed | sweep, base) for spec in specs}
    for name in fixed | sweep:
        if not any(name in taken for taken in takes.values()):
            known = [*_own(specs[0]), *base.used_by(label(specs[0]))]
            who = ", ".join(map(label, specs))
            raise InputError(f"{name} is no setting of {who}; {hint(name, known)}")
    found = []
    for spec, taken in takes.items():
        if several and (fixed or sweep) and not taken:
            continue
        own_fixed, own_sweep = ({k: v for k, v in d.items() if k in taken} for d in (fixed, sweep))
        if needed := [k for k, v in _own(spec).items() if v is ... and k not in taken]:
            raise InputError(f"{label(spec)} needs a value for {needed[0]} under `parameters`")
        title = [entry.get("name", reading)]
        if several or "name" not in entry:
            title.insert(0, label(spec))
        # Without a name of its own, a changed S1 must not pass for the paper's.
        shown = own_fixed if spec in BUILT_IN and "name" not in entry else {}
        start = base.used_by(label(spec)) if reading else {}
        for swept in _combinations(own_fixed, own_sweep, base):
            words = [f"{key}={_word(value)}" for key, value in (shown | swept).items()]
            name = " ".join(filter(None, title + words))
            found.append(Variant(name, spec, start | own_fixed | swept))
    return found


def _is_plain(value: object) -> bool:
    """Does it come back from a record as it went in?"""
    return json.loads(json.dumps(value, default=str)) == value


def _own(spec: str) -> dict[str, Any]:
    # A built-in algorithm is not imported here, which spares planning the compiler.
    return {} if spec in BUILT_IN else own_settings(resolve(spec))


def _taken(spec: str, settings: Mapping[str, Any], base: Parameters) -> list[str]:
    """The names among `settings` that this algorithm has."""
    known = base.used_by(label(spec))
    if spec not in BUILT_IN:
        split_settings(resolve(spec), settings)
    return [name for name in settings if name in known or spec not in BUILT_IN]


def _combinations(
    fixed: dict[str, Any], sweep: Mapping[str, list], base: Parameters
) -> Iterator[dict[str, Any]]:
    """A combination with a minimum above its maximum is skipped, unless all are such."""
    combinations = [dict(zip(sweep, values, strict=True)) for values in product(*sweep.values())]
    skipped = 0
    for swept in combinations:
        try:
            replace(base, **{k: v for k, v in (fixed | swept).items() if k in NAMES})
            yield swept
        except Contradiction:
            if (skipped := skipped + 1) == len(combinations):
                raise


def _word(value: object) -> str:
    return re.sub(r"[^\w.,+-]", "", str(value))
