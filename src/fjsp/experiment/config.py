"""From a config to a checked study. Every fault is found here, before any job starts."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from fjsp.errors import InputError, hint
from fjsp.experiment import users_settings
from fjsp.experiment.config_algorithms import load_variants
from fjsp.experiment.config_file import ConfigFile
from fjsp.experiment.config_instances import load_problems, load_tuning
from fjsp.experiment.paths import PAPER_RESULTS
from fjsp.experiment.study import DEFAULT_SEED, Problem, Study
from fjsp.experiment.yaml_files import read_yaml
from fjsp.formats.instances import KACEM
from fjsp.locations import PROJECT, short_path, working_folder, works_in_checkout
from fjsp.registry import is_users
from fjsp.solver.parameters import NAMES, PAPER, Parameters
from fjsp.solver.readings import READINGS

PAPER_CONFIG = PROJECT / "config/paper.yaml"
SCHEMA = PROJECT / "config/schema.yaml"
OPTIONAL_STUDIES = "config/optional"
DEFAULT_RUNS = 20
# A study of more algorithms gets no notebook for each of them, unless it asks for that.
MOST_ALGORITHMS_WITH_RUN_NOTEBOOKS = 20


def paper_study() -> Study:
    """Return the paper's experiment, as config/paper.yaml describes it."""
    return load_study(read_yaml(PAPER_CONFIG), PAPER_CONFIG)


def load_study(values: Mapping[str, Any], file: Path, download_folder: str = "") -> Study:
    """Check a config, with all the files and algorithms that it names, and return its study.

    `values` is the content of `file`, perhaps with changes from the command line. Instances that
    must be downloaded go under `download_folder`, which by default is the study's folder.
    """
    config = ConfigFile(values, file)
    config.inherit()
    config.validate(SCHEMA)
    values = config.values

    name = config.checked_name(values.get("name", file.stem), "name")
    folder = _results_folder(config, name)
    problems = load_problems(config, download_folder or folder)
    parameters = _load_parameters(config)
    variants = load_variants(config, parameters, problems)
    algorithms = {variant.name: variant.spec for variant in variants}
    ranges = {variant.name: variant.ranges for variant in variants if variant.ranges}
    has_few_algorithms = len(algorithms) <= MOST_ALGORITHMS_WITH_RUN_NOTEBOOKS
    return Study(
        name=name,
        seed=int(values.get("seed", DEFAULT_SEED)),
        runs=int(values.get("runs", DEFAULT_RUNS)),
        problems=problems,
        algorithms=algorithms,
        parameters=parameters,
        report=_kind_of_report(config, problems, algorithms),
        folder=folder,
        followups=config.find(values["followups"]) if "followups" in values else OPTIONAL_STUDIES,
        published=_is_unchanged_paper(config) and works_in_checkout(),
        settings={variant.name: variant.settings for variant in variants if variant.settings},
        seeds={variant.name: variant.seed for variant in variants if variant.seed is not None},
        workers=int(values.get("workers", 1)),
        own_notebooks=_users_notebooks(config),
        figure_width=values.get("figure_width"),
        run_notebooks=values.get("run_notebooks", has_few_algorithms),
        tuning=load_tuning(config, problems, download_folder or folder) if ranges else None,
        ranges=ranges,
        own_algorithm=_own_algorithm(config, algorithms),
        users_settings={
            variant.name: users_settings.from_code(variant.spec, variant.settings | variant.ranges)
            for variant in variants
            if is_users(variant.spec)
        },
    )


def _is_unchanged_paper(config: ConfigFile) -> bool:
    """Tell whether a config has the values of config/paper.yaml, and no others."""
    # Where the optional studies find their instance files changes no result.
    values = {key: value for key, value in config.values.items() if key != "instance_folder"}
    return values == read_yaml(PAPER_CONFIG)


def _results_folder(config: ConfigFile, name: str) -> str:
    """Return the folder for a study's records and logs."""
    if "out" not in config.values:
        if name == "paper" and not _is_unchanged_paper(config):
            return "results/paper-changed"
        return f"results/{name}"

    out = Path(config.checked_path(str(config.values["out"]), "out")).expanduser()
    protected = [PROJECT / folder for folder in ("figures", "notebooks", "data", "src")]
    protected.append(working_folder() / PAPER_RESULTS)
    if out.resolve() == PROJECT or any(map(out.resolve().is_relative_to, protected)):
        raise config.error(f"out={out} would write over the project's own files", "out")
    if short_path(out) == ".":  # Snakemake would warn of each path that starts with "./"
        return str(working_folder())
    return short_path(out)


def _load_parameters(config: ConfigFile) -> Parameters:
    """Return the study's settings of Table 2: its `reading`, changed by its `parameters`."""
    changes = config.values.get("parameters", {})
    config.refuse_unknown_keys(changes, NAMES, "parameters")
    spelled_out_readings = [asdict(Parameters.named(reading)) for reading in READINGS]
    with_elite = {"elite_protected": True} | changes  # an earlier release's list lacks that setting
    if "reading" in config.values and with_elite in spelled_out_readings:
        # These `parameters` only spell out a reading. As changes, they would overwrite every value
        # of the one that `reading` asks for.
        changes = {}
    try:
        return Parameters.named(config.values.get("reading", "literal"), **changes)
    except InputError as error:
        setting = str(error).split()[0]  # each message starts with the setting's name
        raise config.error(str(error), "parameters", setting) from None


def _kind_of_report(
    config: ConfigFile, problems: Mapping[str, Problem], algorithms: Mapping[str, str]
) -> str:
    """Return the key `report`. Refuse "paper" if the study lacks what the paper's figures need."""
    report = config.values.get("report", "study")
    of_paper = tuple(name for name in algorithms if name in PAPER)  # others may stand beside them
    has_the_papers_names = tuple(problems) == KACEM and of_paper == PAPER
    if report == "paper" and not (has_the_papers_names and problems["K1"].tins):
        raise config.error("`report: paper` needs K1 to K5, S1 to S7 in order, and TINs", "report")
    return report


def _own_algorithm(config: ConfigFile, algorithms: Mapping[str, str]) -> str | None:
    """Return the key `own_algorithm`. Refuse a name that the study lacks, or one with no rival."""
    name = config.values.get("own_algorithm")
    if name is None:
        return None
    if name not in algorithms:
        cause = f"the study has no algorithm called {name!r}; {hint(name, list(algorithms))}"
        raise config.error(f"own_algorithm: {cause}", "own_algorithm")
    if len(algorithms) == 1:
        raise config.error(f"own_algorithm: {name} has no rival to test", "own_algorithm")
    return name


def _users_notebooks(config: ConfigFile) -> list[str]:
    """Return the paths of the notebooks under the key `notebooks`."""
    paths_by_name: dict[str, str] = {}
    for position, given in enumerate(config.values.get("notebooks", [])):
        path = Path(config.find(given, "notebooks"))
        if not path.is_file():
            raise config.error(f"there is no notebook {path}", "notebooks", position)
        if path.stem in paths_by_name:
            raise config.error(f"two notebooks are called {path.stem}", "notebooks", position)
        paths_by_name[path.stem] = str(path)
    return list(paths_by_name.values())
