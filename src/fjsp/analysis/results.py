"""What an analysis notebook starts from: a study's checked runs, and a place for its outputs."""

import io
import json
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pandas as pd

from fjsp.analysis.indexes import with_success
from fjsp.experiment import records
from fjsp.experiment.study import ROOT, Study, paper_study
from fjsp.files import write_whole
from fjsp.instance import Instance
from fjsp.reading import read

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REFERENCE = "data/reference/runs.csv"
SCRATCH = "results/interactive"


@dataclass(frozen=True)
class Output:
    """A folder for figures and tables. The same results always give the same bytes."""

    folder: str = SCRATCH

    def table(self, name: str, table: pd.DataFrame) -> None:
        text = table.round(6).to_csv(index=False, lineterminator="\n")
        write_whole(ROOT / self.folder / f"{name}.csv", text.encode())

    def figure(self, name: str, figure: "Figure", data: pd.DataFrame | None = None) -> None:
        """As PNG and PDF, with its data as CSV."""
        unsigned = {"png": {"Software": None}, "pdf": dict.fromkeys(["CreationDate", "Producer"])}
        for kind, metadata in unsigned.items():
            figure.savefig(buffer := io.BytesIO(), format=kind, dpi=130, metadata=metadata)
            write_whole(ROOT / self.folder / f"{name}.{kind}", buffer.getvalue())
            figure.set_layout_engine("none")  # laid out once is enough, and is half the time
        if data is not None:
            self.table(name, data)


@dataclass(frozen=True)
class Results:
    study: Study
    instances: dict[str, Instance]
    targets: dict[str, float]  # the best known makespan, or else the best in these runs
    runs: pd.DataFrame
    source: str  # a sentence on where the runs are from


def instances_of(study: Study) -> dict[str, Instance]:
    return {name: replace(read(ROOT / p.file), name=name) for name, p in study.problems.items()}


def origins(study: Study, instances: dict[str, Instance]) -> list[dict]:
    """What should have made each job's records, in the order in which they are stored."""
    return [
        records.origin(instance, algorithm, study.job(name, algorithm))
        for name, instance in instances.items()
        for algorithm in study.algorithms
    ]


def open_study(study_file: str | None) -> Study:
    """The study that the workflow wrote to `study_file`; by default, the paper's."""
    if study_file is None:
        return paper_study()
    return Study.from_dict(json.loads((ROOT / study_file).read_bytes()))


def open_results(study_file: str | None = None) -> Results:
    """A study's fresh runs. If the paper's study has none, the committed reference."""
    study = open_study(study_file)
    instances, path = instances_of(study), f"{study.folder}/runs.csv"
    fresh = (ROOT / path).exists() or not study.published
    path = path if fresh else REFERENCE
    remedy = records.REMEDY if fresh else "run snakemake to make fresh runs"
    runs, _ = records.load(ROOT / path, origins(study, instances), remedy)
    found = runs.groupby("instance")["makespan"].min()
    known = {name: p.best_known for name, p in study.problems.items()}
    targets = {name: found[name] if best is None else best for name, best in known.items()}
    source = f"Using {len(runs):,} {'fresh' if fresh else 'reference'} runs, from {path}."
    return Results(study, instances, targets, with_success(runs, targets), source)


def open_followup(name: str, study_file: str | None = None) -> tuple[pd.DataFrame, str]:
    """An optional target's fresh table or else the committed one, and a sentence saying which."""
    path = f"{open_study(study_file).folder}/followups/{name}.csv"
    fresh = (ROOT / path).exists()
    path = path if fresh else f"figures/{name}.csv"
    return pd.read_csv(
        ROOT / path
    ), f"Using {'fresh' if fresh else 'committed'} results, from {path}."
