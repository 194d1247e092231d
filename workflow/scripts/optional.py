"""The optional targets, and the studies behind them."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from itertools import chain
from pathlib import Path
from typing import Any

from fjsp import released
from fjsp.errors import InputError
from fjsp.experiment.config import OPTIONAL, load_study, read_yaml
from fjsp.experiment.paths import FIGURES, STORED, own_or_committed, place
from fjsp.experiment.study import Study
from fjsp.registry import CPSAT, find_ortools
from fjsp.released import plans
from fjsp.solver.parameters import Parameters, nearest_reading
from workflow.scripts import public
from workflow.scripts.start import one_message

FITS = [
    "fit_readings",
    "fit_recovery",
    "fit_predictions",
    "fit_verdicts",
    "fit_accuracy",
    "fit_conflicts",
]
RULE_TESTS = ["sensitivity_probes", "own_papers"]
# Each target's tables, and the studies behind a table.
TARGETS = {
    "repeats": ["repeats", *RULE_TESTS],
    "calibrate": ["simulations", *FITS, "fit_choices", *RULE_TESTS],
    "sensitivity": [*FITS, "fit_choices", *RULE_TESTS],
    "held_out": ["held_out", "more_seeds", "chance"],
    "extensions": ["extensions_runs", "extensions_race"],
    "structures": ["tuned_runs", "tuned_settings"],
    "race": ["race_runs"],
    "best_known": ["best_known_runs"],
}
STUDIES = {
    "repeats": ["repeats"],
    "extensions_runs": ["ablation"],
    "extensions_race": ["race-kacem", "race-brandimarte"],
    "tuned_runs": ["tuned-small", "tuned-large", "tuned-bases"],
    "tuned_settings": ["tuned-small", "tuned-large", "tuned-bases"],
    "race_runs": ["race-held-out", "race-tuning"],
    "best_known_runs": ["best-known"],
    **plans.GRIDS,
}
TIMED = ["extensions_race", "race_runs"]
DOWNLOADING = ["race-brandimarte", "race-held-out", "race-tuning"]  # between them, every file
# For the committed tables these use the literal reading. The repeats serve its verdicts, and the
# races run the algorithms as `fjsp solve` does.
LITERAL = ["repeats", *STUDIES["extensions_race"]]


def tables(study: Study, target: str) -> list[str]:
    grids = plans.grids_in(Path(study.followups)) if target == "structures" else []
    return grids or TARGETS[target]


def table_files(study: Study, targets: Iterable[str]) -> list[str]:
    """Where these targets put their finished tables."""
    names = (table for target in targets for table in tables(study, target))
    return [place(study.figures, f"{name}.csv") for name in names]


class Studies(dict[str, Study]):
    """By folder: the main study, and each optional one, read when a rule first asks for it."""

    def __init__(self, main: Study, config: Mapping[str, Any]) -> None:
        super().__init__({main.folder: main})
        self.main, self.config = main, config
        names = [name for own in STUDIES.values() for name in own if main.report == "paper"]
        self.folders = [main.folder, *map(self.folder, names)]

    def folder(self, name: str) -> str:
        return f"{self.main.folder}/studies/{name}"

    def __missing__(self, folder: str) -> Study:
        """What its config leaves out, and any instance of the same name, is the main study's."""
        main, name = self.main, Path(folder).name
        shared = {
            "instances": [{"file": key, "tins": p.tins} for key, p in main.problems.items()],
            "seed": main.seed,
            "runs": main.runs,
        }
        with one_message():
            config, file = self.written(name)
            if CPSAT in config.get("algorithms", []) and not find_ortools():
                config["algorithms"] = [a for a in config["algorithms"] if a != CPSAT]
            if "benchmarks" in config:
                where = config.get("instance_folder", self.config.get("instance_folder"))
                config["instances"] = public.instances(config.pop("benchmarks"), where, file)
                shared["instance_folder"] = where
            if "extends" in config:
                shared = {key: self.config[key] for key in {"instance_folder"} & set(self.config)}
            if "reading" not in config:
                parameters = Parameters() if name in LITERAL and main.published else main.parameters
                shared |= {"reading": nearest_reading(parameters), "parameters": asdict(parameters)}
            study = load_study(shared | config, file, main.folder)
        problems = {
            key: main.problems.get(key, p)._replace(tins=p.tins, time_limits=p.time_limits)
            for key, p in study.problems.items()
        }
        self[folder] = replace(study, problems=problems, folder=folder, run_notebooks=False)
        return self[folder]

    def written(self, name: str) -> tuple[dict[str, Any], Path]:
        where = Path(self.main.followups)
        if where.is_file() and name in plans.STUDIES:
            return plans.study(name, read_yaml(where)), where
        file = config_file(self.main, name)
        return read_yaml(file), file

    def records(self, table: str) -> list[str]:
        """The runs that a table is made from."""
        kind = "timed" if table in TIMED else "runs"
        return [f"{self.folder(name)}/{kind}.csv" for name in STUDIES[table]]

    def judged(self, table: str, coming: list[str]) -> list[str]:
        """The stored runs that `chance` or a test of the rules is made from."""
        if table == "chance":
            return [own_or_committed(self.main.figures, "held_out.csv", coming)]
        repeats = own_or_committed(self.main.figures, "repeats.csv", coming)
        committed = repeats == place(FIGURES, "repeats.csv")  # which repeat the literal reading
        first = STORED["literal"] if committed else f"{self.main.folder}/runs.csv"
        return [first, repeats]

    def download(self, file: str) -> list[str]:
        """Its address and hash."""
        names = DOWNLOADING if self.main.report == "paper" else []
        # A job on a cluster has read no other study yet.
        studies = chain([*self.values()], (self[self.folder(name)] for name in names))
        parts = (part for study in studies for part in (study, study.tuning) if part)
        problems = (p for part in parts for p in part.problems.values())
        return next([p.url, str(p.sha256)] for p in problems if p.url and Path(p.file).name == file)


def config_file(main: Study, name: str) -> Path:
    """The user's own, if `followups` names a folder that has one."""
    where = Path(main.followups)
    if not where.exists() and where != plans.DEFAULT:
        raise InputError(f"followups: there is no folder {where}")
    if where.is_file():
        print(
            f"{where} has no plan for {name}, so {OPTIONAL}/{name}.yaml is used.", file=sys.stderr
        )
    names = [name] + [old for old, new in released.STUDIES.items() if new == name]
    files = (where / f"{one}.yaml" for one in names)
    return next(filter(Path.exists, files), Path(OPTIONAL, f"{name}.yaml"))
