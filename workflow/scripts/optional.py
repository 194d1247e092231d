"""The optional targets, and the studies behind them."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.experiment.config import OPTIONAL, load_study, read_yaml
from fjsp.experiment.study import Study
from fjsp.registry import CPSAT
from workflow.scripts import jobs, released_plans
from workflow.scripts.start import one_message

# Each target's notebook and tables, and each table's studies.
TARGETS = {
    "calibrate": ("calibration", ["calibration_trials"]),
    "sensitivity": ("sensitivity", ["sensitivity_settings", "sensitivity_probes"]),
    "extensions": ("extensions", ["extensions_runs", "extensions_race"]),
}
STUDIES = {
    "calibration_trials": ["calibration", "calibration-final", "calibration-repeat"],
    "sensitivity_settings": ["sensitivity"],
    "sensitivity_probes": ["probes"],
    "extensions_runs": ["ablation"],
    "extensions_race": ["race-kacem", "race-brandimarte"],
}
FINALISTS = REPEATS = 6


def tables(targets: Iterable[str]) -> list[str]:
    return [table for target in targets for table in TARGETS[target][1]]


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
            **{key: main.to_dict()[key] for key in ("seed", "runs", "parameters")},
        }
        with one_message():
            config, file = self.written(name.removesuffix("-final").removesuffix("-repeat"))
            if name.startswith("calibration-"):
                config = self.stage(name, config)
            if not find_spec("ortools"):
                config["algorithms"] = [a for a in config["algorithms"] if a != CPSAT]
            if "extends" in config:
                shared = {
                    key: self.config[key] for key in ["instance_folder"] if key in self.config
                }
                shared["parameters"] = main.to_dict()["parameters"]
            study = load_study(shared | config, file, main.folder)
        problems = {
            key: main.problems.get(key, p)._replace(tins=p.tins, time_limits=p.time_limits)
            for key, p in study.problems.items()
        }
        self[folder] = replace(study, problems=problems, folder=folder, run_notebooks=False)
        return self[folder]

    def written(self, name: str) -> tuple[dict[str, Any], Path]:
        where = Path(self.main.followups)
        if where.is_file():
            return released_plans.study(name, read_yaml(where), self.main), where
        file = config_file(self.main, name)
        return read_yaml(file), file

    def stage(self, name: str, screen: dict[str, Any]) -> dict[str, Any]:
        """The best few on the full grid; then the winners again, to show the screening's noise."""
        ranked = json.loads(Path(self.main.folder, "followups", f"{name}.json").read_bytes())
        first = self[self.folder("calibration")]
        finalists, repeats = released_plans.stage_sizes(self.main.followups) or (FINALISTS, REPEATS)
        if name == "calibration-final":
            grid = [{"file": key, "tins": self.main.problems[key].tins} for key in first.problems]
            screen, chosen = screen | {"instances": grid}, [(i, 1) for i in range(finalists)]
        else:
            chosen = [(0, 2 + i) for i in range(repeats)]
        entries = [
            {"name": f"{base} {i + 1}", "algorithm": base, "parameters": own[rank]}
            | {"seed": first.seed + later}
            for base, own in ranked.items()
            for i, (rank, later) in enumerate(chosen)
            if rank < len(own)
        ]
        return screen | {"algorithms": entries}

    def records(self, table: str, shortlist: Any) -> list[str]:
        if table == "calibration_trials":
            shortlist.get(stage="final"), shortlist.get(stage="repeat")
        kind = "timed" if table == "extensions_race" else "runs"
        main = [self.main.folder] * (table == "sensitivity_probes")
        return [f"{folder}/{kind}.csv" for folder in [*map(self.folder, STUDIES[table]), *main]]

    def stage_before(self, stage: str, shortlist: Any) -> str:
        if stage == "final":
            return f"{self.folder('calibration')}/runs.csv"
        shortlist.get(stage="final")
        return f"{self.folder('calibration-final')}/runs.csv"

    def download(self, file: str) -> list[str]:
        """Its address and hash."""
        studies = [self.main]
        studies += [self[self.folder("race-brandimarte")]] if self.main.report == "paper" else []
        problems = (p for study in [*studies, *self.values()] for p in study.problems.values())
        return next([p.url, str(p.sha256)] for p in problems if p.url and Path(p.file).name == file)


class Waves:
    """The jobs of the inference's simulations."""

    PART = 128  # readings in one job: about two minutes

    def __init__(self, main: Study) -> None:
        self.main = main

    @cached_property
    def plan(self) -> dict[str, Any]:
        with one_message():
            return read_yaml(config_file(self.main, "inference"))

    def files(self) -> dict[str, str]:
        return {name: self.main.problems[name].file for name in self.plan["instances"]}

    def simulated(self, waves: int | None = None) -> list[str]:
        """The outcomes of the first so many waves."""
        return [
            f"{self.main.folder}/simulations/{wave}-{part + 1}.csv"
            for wave, count in enumerate(self.plan["waves"][:waves], 1)
            for part in range(-(-count // self.PART))
        ]

    def design_code(self, wave: int) -> list[str]:
        return jobs.code("inference/space.py inference/simulation.py")

    def design_plan(self, wave: int) -> str:
        """Without the later waves, so that adding one repeats none."""
        plan = {key: self.plan[key] for key in ("seed", "instances", "space")}
        return json.dumps(plan | {"waves": self.plan["waves"][:wave]})

    def part_plan(self, part: int) -> str:
        rows = [(part - 1) * self.PART, part * self.PART]
        return json.dumps({"seed": self.plan["seed"], "files": self.files(), "rows": rows})


def config_file(main: Study, name: str) -> Path:
    """The user's own, if `followups` names a folder that has one."""
    where = Path(main.followups)
    if not where.exists() and where != released_plans.DEFAULT:
        raise InputError(f"followups: there is no folder {where}")
    file = where / f"{name}.yaml"
    return file if file.exists() else Path(OPTIONAL, file.name)
