"""Expands one entry of a config's `algorithms` into the variants that it stands for.

A variant is an algorithm with one choice of settings. This entry has four:

    {algorithm: [S1, S3], sweep: {ga_population: [20, 50]}}
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import product
from typing import Any, NotRequired, TypedDict

from fjsp.errors import InputError, hint
from fjsp.experiment import ranges
from fjsp.experiment.ranges import Ranges
from fjsp.experiment.study import Settings
from fjsp.registry import BUILT_IN, is_our_extension, label, resolve
from fjsp.solver.parameters import (
    NAMES,
    Contradiction,
    Parameters,
    argument_defaults,
    split_settings,
)


class AlgorithmEntry(TypedDict):
    """One item of a config's `algorithms`. docs/studies.md explains the keys."""

    algorithm: str | list[str]
    name: NotRequired[str]
    reading: NotRequired[str]
    parameters: NotRequired[Settings]
    sweep: NotRequired[dict[str, list[Any]]]
    tune: NotRequired[bool | Ranges]
    seed: NotRequired[int]


@dataclass(frozen=True)
class Variant:
    """An algorithm with one choice of settings, under the name that a study gives it."""

    name: str
    spec: str  # what `registry.resolve` takes
    settings: Settings  # those that differ from the study's
    ranges: Ranges  # of the settings that are to be tuned
    seed: int | None  # if it differs from the study's


def expand_entry(
    entry: AlgorithmEntry, specs: Sequence[str], parameters: Parameters
) -> list[Variant]:
    """Return a variant for each of an entry's algorithms and each combination of its sweep.

    `specs` are the entry's algorithms, and `parameters` the study's settings of Table 2. In a list
    of algorithms each takes the settings that it has, and one that has none of them is left out.
    """
    if "reading" in entry:
        parameters = Parameters.named(entry["reading"])
    given = _given_settings(entry)
    setting_names_by_spec = {spec: _settings_it_has(spec, given, parameters) for spec in specs}
    for name in given:
        if not any(name in names for names in setting_names_by_spec.values()):
            known = [*_keyword_arguments(specs[0]), *parameters.used_by(label(specs[0]))]
            algorithms = ", ".join(map(label, specs))
            raise InputError(f"{name} is no setting of {algorithms}; {hint(name, known)}")

    variants = []
    for spec, names in setting_names_by_spec.items():
        # `tune: true` names no setting, yet it applies to every algorithm of the entry.
        is_unaffected = given and not names and entry.get("tune") is not True
        if not is_unaffected:
            variants += _variants_of_algorithm(entry, spec, names, parameters)
    return variants


def _explicit_ranges(entry: AlgorithmEntry) -> Ranges:
    """Return the ranges that an entry spells out under `tune`. `tune: true` spells out none."""
    tune = entry.get("tune")
    return tune if isinstance(tune, dict) else {}


def _given_settings(entry: AlgorithmEntry) -> dict[str, Any]:
    """Return all that an entry fixes, sweeps or tunes, by the setting's name."""
    sections: dict[str, Mapping[str, Any]] = {
        "parameters": entry.get("parameters", {}),
        "sweep": entry.get("sweep", {}),
        "tune": _explicit_ranges(entry),
    }
    given = {}
    section_of: dict[str, str] = {}
    for section, settings in sections.items():
        for name, value in settings.items():
            if name in given:
                raise InputError(f"{name} is in both `{section_of[name]}` and `{section}`")
            if not (isinstance(name, str) and _survives_json(value)):
                raise InputError(
                    f"{name}: a setting holds numbers, text, true, false, or lists of these"
                )
            given[name] = value
            section_of[name] = section
    return given


def _survives_json(value: object) -> bool:
    """Tell whether a value comes back from a record as it went in. A date would not."""
    return json.loads(json.dumps(value, default=str)) == value


def _keyword_arguments(spec: str) -> dict[str, Any]:
    """Return an algorithm's arguments with their defaults, and `...` for one that has none."""
    if spec in BUILT_IN:
        return {}  # they have none, and importing one would make planning wait for the compiler
    return argument_defaults(resolve(spec))


def _settings_it_has(spec: str, settings: Mapping[str, Any], parameters: Parameters) -> list[str]:
    """Return the names among `settings` that this algorithm has."""
    if spec in BUILT_IN:
        return [name for name in settings if name in parameters.used_by(label(spec))]
    split_settings(resolve(spec), settings)  # raises for a name that the algorithm lacks
    return list(settings)


def _variants_of_algorithm(
    entry: AlgorithmEntry, spec: str, names: Sequence[str], parameters: Parameters
) -> list[Variant]:
    """Return the variants of one of an entry's algorithms, which has the settings `names`."""
    fixed = _only(entry.get("parameters", {}), names)
    sweep = _only(entry.get("sweep", {}), names)
    tuned = _ranges_to_tune(entry, spec, names)
    for name, default in _keyword_arguments(spec).items():
        if default is ... and name not in names:
            raise InputError(f"{label(spec)} needs a value for {name} under `parameters`")

    # An entry's own reading replaces all of the study's values, so the variant must carry them.
    of_reading = parameters.used_by(label(spec)) if "reading" in entry else {}
    # Without a name from the user, a changed S1 must not pass for the paper's.
    shown_in_name = fixed if spec in BUILT_IN and "name" not in entry else {}
    seed = int(entry["seed"]) if "seed" in entry else None
    variants = []
    for swept in _combinations(sweep, fixed, parameters):
        chosen = fixed | swept
        ranges.check_against_table_2(tuned, chosen, parameters)
        if tuned and is_our_extension(spec):
            ranges.check_against_algorithm(spec, tuned, chosen)
        name = _variant_name(entry, spec, shown_in_name | swept, is_tuned=bool(tuned))
        variants.append(Variant(name, spec, of_reading | chosen, tuned, seed))
    return variants


def _only(settings: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name in names}


def _ranges_to_tune(entry: AlgorithmEntry, spec: str, names: Sequence[str]) -> Ranges:
    """Return the checked range of each setting that an entry tunes for one of its algorithms.

    `tune: true` takes the built-in ranges, except for settings that the entry fixes or sweeps.
    """
    if entry.get("tune") is True:
        given = _given_settings(entry)
        built_in = ranges.built_in_ranges(spec)
        wanted = {name: span for name, span in built_in.items() if name not in given}
    else:
        wanted = _only(_explicit_ranges(entry), names)
    defaults = asdict(Parameters()) | _keyword_arguments(spec)
    return {
        name: ranges.checked_range(name, span, defaults.get(name)) for name, span in wanted.items()
    }


def _combinations(
    sweep: Mapping[str, list[Any]], fixed: Settings, parameters: Parameters
) -> list[Settings]:
    """Return each combination of the swept values, except where a minimum is above its maximum."""
    combinations = []
    contradictions = []
    for values in product(*sweep.values()):
        swept = dict(zip(sweep, values, strict=True))
        try:
            replace(parameters, **_only(fixed | swept, NAMES))  # `Parameters` checks the values
            combinations.append(swept)
        except Contradiction as contradiction:
            contradictions.append(contradiction)
    if not combinations:
        raise contradictions[-1]
    return combinations


def _variant_name(entry: AlgorithmEntry, spec: str, shown: Settings, is_tuned: bool) -> str:
    """Return a name such as `S1`, `S5 literal`, `S2 tuned` or `small GA ga_population=20`."""
    if "name" not in entry:
        words = [label(spec), entry.get("reading", ""), "tuned" if is_tuned else ""]
    elif isinstance(entry["algorithm"], list):
        words = [label(spec), entry["name"]]
    else:
        words = [entry["name"]]
    for name, value in shown.items():
        harmless_value = re.sub(r"[^\w.,+-]", "", str(value))
        words.append(f"{name}={harmless_value}")
    return " ".join(filter(None, words))
