"""An entry of a study's `algorithms`, as the named variants that it stands for."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, replace
from itertools import product
from typing import Any, NamedTuple

from fjsp.errors import InputError, hint
from fjsp.experiment.ranges import Ranges, built_in, check_ours, check_table_2, checked
from fjsp.registry import BUILT_IN, label, resolve
from fjsp.solver.parameters import NAMES, Contradiction, Parameters, own_settings, split_settings


class Variant(NamedTuple):
    name: str
    spec: str  # what `registry.resolve` takes
    settings: dict[str, Any]
    ranges: Ranges  # of the settings that are to be tuned


def variants(
    entry: Mapping[str, Any], base: Parameters, locate: Callable[[str], str]
) -> list[Variant]:
    """One for each algorithm of the entry, and each combination of its sweep.

    Of several algorithms, each takes the settings that it has; one that has none is left out.
    """
    several = isinstance(entry["algorithm"], list)
    specs = list(map(locate, entry["algorithm"] if several else [entry["algorithm"]]))
    fixed, sweep, tune = (entry.get(key) or {} for key in ("parameters", "sweep", "tune"))
    given = fixed | sweep | ({} if tune is True else tune)
    if reading := entry.get("reading", ""):
        base = Parameters.named(reading)
    for name, value in given.items():
        keys = [key for key in ("parameters", "sweep", "tune") if _has(entry.get(key), name)]
        if len(keys) > 1:
            raise InputError(f"{name} is in both `{keys[0]}` and `{keys[1]}`")
        if not (isinstance(name, str) and _is_plain(value)):
            raise InputError(
                f"{name}: a setting holds numbers, text, true, false, or lists of these"
            )
    takes = {spec: _taken(spec, given, base) for spec in specs}
    for name in given:
        if not any(name in taken for taken in takes.values()):
            known = [*_own(specs[0]), *base.used_by(label(specs[0]))]
            who = ", ".join(map(label, specs))
            raise InputError(f"{name} is no setting of {who}; {hint(name, known)}")
    found = []
    for spec, taken in takes.items():
        if several and given and not taken and tune is not True:
            continue
        own_fixed, own_sweep = ({k: v for k, v in d.items() if k in taken} for d in (fixed, sweep))
        if tune is True:
            spans = {k: v for k, v in built_in(spec).items() if k not in given}
        else:
            spans = {k: v for k, v in tune.items() if k in taken}
        defaults = asdict(Parameters()) | _own(spec)
        spans = {k: checked(k, v, defaults.get(k)) for k, v in spans.items()}
        if needed := [k for k, v in _own(spec).items() if v is ... and k not in taken]:
            raise InputError(f"{label(spec)} needs a value for {needed[0]} under `parameters`")
        title = [entry.get("name", reading)]
        if several or "name" not in entry:
            title.insert(0, label(spec))
        if spans and "name" not in entry:
            title.append("tuned")
        # Without a name of its own, a changed S1 must not pass for the paper's.
        shown = own_fixed if spec in BUILT_IN and "name" not in entry else {}
        start = base.used_by(label(spec)) if reading else {}
        for swept in _combinations(own_fixed, own_sweep, base):
            words = [f"{key}={_word(value)}" for key, value in (shown | swept).items()]
            name = " ".join(filter(None, title + words))
            check_table_2(spans, own_fixed | swept, base)
            if spans and spec.startswith("fjsp.extensions."):
                check_ours(spec, spans, own_fixed | swept)
            found.append(Variant(name, spec, start | own_fixed | swept, spans))
    return found


def _has(settings: object, name: str) -> bool:
    return isinstance(settings, dict) and name in settings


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
