"""The algorithms of a config, each under the name by which the study shows it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from fjsp.errors import InputError
from fjsp.experiment.config_file import ConfigFile
from fjsp.experiment.study import DEFAULT_SEED, Problem
from fjsp.experiment.variants import AlgorithmEntry, Variant, expand_entry
from fjsp.registry import BUILT_IN, CPSAT, expand_alias, label, require_ortools
from fjsp.solver.parameters import Parameters

LONGEST_JOB_NAME = 180  # bytes. File systems allow 255, and a job's files add to its name.


def load_variants(
    config: ConfigFile, parameters: Parameters, problems: Mapping[str, Problem]
) -> list[Variant]:
    """Return every variant that the key `algorithms` stands for.

    `parameters` are the study's settings of Table 2, and `problems` its instances.
    """
    variants = []
    variant_of_job: dict[str, str] = {}
    for position, item in enumerate(config.values["algorithms"]):
        entry: AlgorithmEntry = {"algorithm": item} if isinstance(item, str) else item
        try:
            new_variants = _variants_of_entry(config, entry, parameters)
        except InputError as error:
            raise config.error(str(error), "algorithms", position) from None
        for variant in new_variants:
            config.checked_name(variant.name, "algorithms", position)
            if cause := _fault_of(variant, problems, variant_of_job):
                raise config.error(cause, "algorithms", position)
            variant_of_job |= dict.fromkeys(_job_names(variant, problems), variant.name)
        variants += new_variants

    has_tins = any(problem.tins for problem in problems.values())
    if has_tins and all(variant.spec == CPSAT for variant in variants):
        raise config.error("CP-SAT alone cannot use `tins`", "algorithms")
    return variants


def _variants_of_entry(
    config: ConfigFile, entry: AlgorithmEntry, parameters: Parameters
) -> list[Variant]:
    """Return the variants of one item of `algorithms`, with each repeat of a tuning as one."""
    listed = entry["algorithm"]
    specs = [_locate(config, spec) for spec in (listed if isinstance(listed, list) else [listed])]
    variants = []
    for variant in expand_entry(entry, specs, parameters):
        variants += _repeats_of_tuning(config, variant) if variant.ranges else [variant]
    return variants


def _repeats_of_tuning(config: ConfigFile, variant: Variant) -> list[Variant]:
    """Return a copy of a tuned variant for each repeat of its tuning, on consecutive seeds."""
    if "tuning" not in config.values:
        raise InputError("`tune` needs the key `tuning`, such as `tuning: {instances: [K2, K4]}`")
    repeats = int(config.values["tuning"].get("repeats", 1))
    if repeats == 1:
        return [variant]
    study_seed = int(config.values.get("seed", DEFAULT_SEED))
    first_seed = study_seed if variant.seed is None else variant.seed
    return [
        replace(variant, name=f"{variant.name} repeat={repeat + 1}", seed=first_seed + repeat)
        for repeat in range(repeats)
    ]


def _locate(config: ConfigFile, spec: str) -> str:
    """Return an algorithm's spec as jobs need it: with the path from the working folder."""
    if spec.upper() in BUILT_IN:
        if spec.upper() == CPSAT:
            require_ortools()
        return spec.upper()
    source, colon, name = expand_alias(spec).rpartition(":")
    if label(spec) in BUILT_IN:
        raise InputError(f"{name} is the name of a built-in algorithm")
    # "mine:Annealing" becomes "mine.py:Annealing" if that file is found, as beside the config.
    module_as_file = source.replace(".", "/") + ".py"
    if Path(config.find(module_as_file)).is_file():
        source = module_as_file
    if source.endswith(".py"):
        source = config.find(source)
    return source + colon + name


def _job_names(variant: Variant, instance_names: Iterable[str]) -> list[str]:
    """Return the names of a variant's files, in lower case since some file systems ignore case."""
    return [f"{instance}-{variant.name}".casefold() for instance in instance_names]


def _fault_of(
    variant: Variant, problems: Mapping[str, Problem], variant_of_job: Mapping[str, str]
) -> str | None:
    """Return why a variant cannot join the study, or None if it can.

    `variant_of_job` has the job names that earlier variants have taken.
    """
    for instance in problems:
        job_name = f"{instance}-{variant.name}"
        if len(job_name.encode()) > LONGEST_JOB_NAME:
            return f"{job_name} is too long for a file name; use a shorter `name`"
    for job_name in _job_names(variant, problems):
        if job_name in variant_of_job:
            return f"two algorithms are called {variant_of_job[job_name]}; give one a `name`"
    if variant.name.upper() in BUILT_IN and variant.name != variant.spec:
        return f"{variant.name} is the name of a built-in algorithm"
    has_time_limits = any(problem.time_limits for problem in problems.values())
    if variant.spec == CPSAT and not has_time_limits:
        return "CP-SAT counts no individuals, so it needs `time_limits`"
    return None
