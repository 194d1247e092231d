"""Reads the old forms of the config key `followups`, which today names a folder of studies.

A *target* is something that the workflow can be asked to make. There are four old forms:

- One file of *plans*, each of which gives the seed, algorithms and instances of an experiment.
  Only those for the target `extensions` still have a use. tests/released/followups.yaml is such a
  file.
- A folder with tuning.yaml or structures.yaml. These are the studies in which the target
  `structures` tried a *grid* of settings, and then ran the structures.
- A folder with tuned-small.yaml, tuned-large.yaml or tuned-bases.yaml. The target `structures`
  joins the runs and the winners of these tuned studies into two tables.
- A folder with diversity.yaml, the design of our first experiment on diversity. The target
  `structures` runs it in place of today's.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

DEFAULT_FILE = Path("config/followups.yaml")  # its plans are now the studies in config/optional
PLANNED_STUDIES = ("ablation", "race-kacem", "race-brandimarte")
STUDY_OF_GRID_TABLE = {"structures_tuning": "tuning", "structures_runs": "structures"}
TUNED_STUDIES = ["tuned-small", "tuned-large", "tuned-bases"]
TUNED_TABLES = ["tuned_runs", "tuned_settings"]
DIVERSITY_FILE = "diversity.yaml"
DIVERSITY_KEYS = ["seed", "tin", "algorithms", "samples", "strengths", "instances", "target_tin"]


def structures_tables(folder: Path) -> list[str]:
    """Return the tables that the target `structures` makes from a folder's old studies, if any."""
    tables = [
        table
        for table, study in STUDY_OF_GRID_TABLE.items()
        if (folder / f"{study}.yaml").is_file()
    ]
    if tuned_studies(folder):
        tables += TUNED_TABLES
    return tables


def tuned_studies(folder: Path) -> list[str]:
    """Return those of the `TUNED_STUDIES` that a folder has."""
    return [study for study in TUNED_STUDIES if (folder / f"{study}.yaml").is_file()]


def config_from_plans(study_name: str, plans: Mapping[str, Any]) -> dict[str, Any]:
    """Return the config of one of the `PLANNED_STUDIES`, given the content of a file of plans."""
    if study_name == "ablation":
        return _ablation_config(plans["extensions_runs"])
    race = plans["extensions_race"]
    return _race_config(race, race["kacem" if study_name == "race-kacem" else "harder"])


def _ablation_config(plan: Mapping[str, Any]) -> dict[str, Any]:
    """Return the config of the study that compares S8 with its variants without feedback.

    The plan's `grid` has the budgets on each instance, such as `{"K2": [50000, 200000]}`. It names
    the variants by the module that they were in, such as "fjsp.followups.ablation:yoked".
    """
    return {
        "seed": plan["seed"],
        "runs": plan["runs"],
        "instances": [{"file": file, "tins": tins} for file, tins in plan["grid"].items()],
        "algorithms": [
            spec.replace("followups.ablation", "extensions.controls") for spec in plan["algorithms"]
        ],
    }


def _race_config(race: Mapping[str, Any], family: Mapping[str, Any]) -> dict[str, Any]:
    """Return the config of the race, which gives all algorithms the same time, on one family.

    `family` is like `{"seconds": 10, "runs": 5, "config": "config/brandimarte.yaml"}`. Its
    instances are those of that config, or Kacem's five if it names none.
    """
    config = {
        "seed": race["seed"],
        "workers": race["workers"],
        "algorithms": race["algorithms"],
        "runs": family["runs"],
        "time_limits": [family["seconds"]],
    }
    if "config" in family:
        # None drops that config's budgets of individuals, which leaves only the time limit.
        return config | {"extends": family["config"], "tins": None}
    return config | {"instances": ["K1", "K2", "K3", "K4", "K5"]}
