"""What an analysis notebook starts from: a study's checked runs, and a place for its outputs.

A record's JSON file has an *origin* for each *job*, which is the runs of one algorithm on one
instance.
"""

import io
import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fjsp.analysis.indexes import with_success
from fjsp.errors import InputError, hint
from fjsp.experiment import records, users_settings
from fjsp.experiment.config import paper_study
from fjsp.experiment.known_instances import best_known_of
from fjsp.experiment.paths import PAPER_RESULTS, STORED_RUNS, find_output, output_path
from fjsp.experiment.study import Problem, Study
from fjsp.files import write_whole
from fjsp.locations import (
    PROJECT,
    find_file,
    portable_path,
    working_folder,
    works_in_checkout,
    writable_path,
)
from fjsp.problem.instance import Instance
from fjsp.registry import is_users
from fjsp.solver.parameters import Parameters

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The workflow's target `analysis` sets this environment variable, so that notebooks use the
# committed runs even if there are fresh ones.
USE_REFERENCE = "FJSP_USE_REFERENCE"

# Without dates and version numbers, the same figure gives the same bytes.
_METADATA_BY_FORMAT = {"png": {"Software": None}, "pdf": {"CreationDate": None, "Producer": None}}
_DPI = 130
_TRUETYPE = 42  # Matplotlib's code for it. Journals refuse its default, Type 3 fonts.


@dataclass(frozen=True)
class Output:
    """A folder for figures and tables. The same results always give the same bytes.

    Parameters
    ----------
    folder : str
        Where to write. A relative path starts from the checkout if you work inside it, and
        otherwise from the current folder. It is made when needed. Outside of the workflow, a file
        for the project's figures/ or data/ goes to results/interactive instead, with a warning.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     Output(folder).table("best", pd.DataFrame({"makespan": [11]}))
    ...     os.listdir(folder)
    ['best.csv']
    """

    folder: str = "results/interactive"

    def table(self, name: str, table: pd.DataFrame) -> None:
        """Write a table as NAME.csv, rounded to six decimals and without its index."""
        self._write(f"{name}.csv", table.round(6).to_csv(index=False, lineterminator="\n").encode())

    def text(self, file: str, text: str) -> None:
        """Write text, such as a LaTeX table, to a file whose name includes its suffix."""
        self._write(file, f"{text}\n".encode())

    def figure(self, name: str, figure: "Figure", data: pd.DataFrame | None = None) -> None:
        """Write a figure as NAME.png and NAME.pdf, and the `data` that it shows as NAME.csv.

        The figure's panels stay fixed afterwards, so add all labels first.
        """
        from matplotlib import rc_context

        _freeze_layout(figure)
        for suffix, metadata in _METADATA_BY_FORMAT.items():
            picture = io.BytesIO()
            with rc_context({"pdf.fonttype": _TRUETYPE}):
                figure.savefig(picture, format=suffix, dpi=_DPI, metadata=metadata)
            self._write(f"{name}.{suffix}", picture.getvalue())
        if data is not None:
            self.table(name, data)

    def _write(self, file: str, data: bytes) -> None:
        if works_in_checkout():
            # A checkout's figures/ is sorted into subfolders, and `output_path` picks the file's.
            path = PROJECT / output_path(str(self.folder), file)
        else:
            path = working_folder() / self.folder / file
        write_whole(writable_path(path), data)


def _freeze_layout(figure: "Figure") -> None:
    """Lay a figure out once, and keep its panels there for every format."""
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    layout = figure.get_layout_engine()
    if isinstance(layout, ConstrainedLayoutEngine):
        # Margins at the sides keep text whole at other resolutions, where it is a little wider.
        layout.set(rect=(0.005, 0, 0.99, 1))
    # The layout depends on the size of text in pixels, so it is made at the files' resolution.
    own_dpi = figure.get_dpi()
    figure.set_dpi(_DPI)
    figure.draw_without_rendering()
    figure.set_dpi(own_dpi)

    figure.set_layout_engine("none")
    for ax in figure.axes:
        # The layout's last digits vary from one drawing to the next, and the files would show that.
        ax.set_position(np.round(ax.get_position(original=True).bounds, 6))


@dataclass(frozen=True)
class Results:
    """A study with its checked runs, as `open_results` and `open_stored` give it.

    Attributes
    ----------
    study : Study
        Its config. A tuned algorithm has the settings that won.
    instances : dict of Instance
        Its instances, by name.
    targets : dict of float
        Each instance's best known makespan, or else the best in these runs.
    runs : DataFrame
        A row for each run. It has the columns of the record (see docs/formats.md), and `trace`,
        `target`, `success` and `gap`.
    source : str
        A sentence on where the runs are from.
    file : str
        The CSV file of the runs.
    """

    study: Study
    instances: dict[str, Instance]
    targets: dict[str, float]
    runs: pd.DataFrame
    source: str
    file: str = ""

    @property
    def seconds(self) -> pd.Series:
        """The seconds that each run took, or NaN. They differ from machine to machine."""
        if "seconds" in self.runs:
            return self.runs["seconds"]
        if self.file in (STORED_RUNS["literal"], STORED_RUNS["text"]):
            # These runs have no stored seconds. The file in their folder is the inferred reading's.
            return pd.Series(float("nan"), self.runs.index, name="seconds")
        return records.load_seconds(_full_path(self.file).with_name("seconds.csv"), self.runs)

    @property
    def settings(self) -> str:
        """A sentence on the settings that ran."""
        return self.study.describe(timed="time_limit" in self.runs)

    def with_settings(self, table: pd.DataFrame) -> pd.DataFrame:
        """Return a table of algorithms with a column `settings`, which gives them in words."""
        return table.assign(settings=table["algorithm"].map(self.study.settings_of))

    def runs_of(self, algorithms: Sequence[str]) -> pd.DataFrame:
        """Return the runs of some of the study's algorithms. Any other name is an InputError."""
        known = list(self.study.algorithms)
        if isinstance(algorithms, str) or not algorithms:
            raise InputError(f"algorithms must be a list of names, such as {known[:2]}")
        for name in algorithms:
            if name not in known:
                raise InputError(f"algorithms: these runs have no {name!r}; {hint(name, known)}")
        return self.runs[self.runs["algorithm"].isin(algorithms)]

    @property
    def reading(self) -> str | None:
        """The name of the reading whose committed runs these equal, or None."""
        return _reading_of(self.file)

    @property
    def is_reference(self) -> bool:
        """Whether these runs equal the committed ones that draw the paper's figures."""
        return self.reading == "inferred"


def instances_of(study: Study) -> dict[str, Instance]:
    """Read a study's instances, and return them by name."""
    return {name: problem.read(name) for name, problem in study.problems.items()}


def open_study(study_file: str | None) -> Study:
    """Open a study's config, without its runs.

    Parameters
    ----------
    study_file : str or None
        The study.json that the workflow wrote, such as "results/pilot/study.json". None stands
        for the paper's study.

    Returns
    -------
    Study
        The checked config.
    """
    if study_file is None:
        return paper_study()
    path = _find_study_file(study_file)
    if not path.exists() and study_file == f"{PAPER_RESULTS}/study.json":
        return paper_study()  # the committed notebooks name this file, which a fresh clone lacks
    study = Study.from_dict(json.loads(path.read_bytes()))
    # The study's paths start from the folder in which it was run. For /a/results/pilot/study.json,
    # whose `study.folder` is results/pilot, that is /a. From anywhere else, they need to be full.
    for folder in path.parents:
        has_run_here = folder / study.folder == path.parent
        if has_run_here and folder != working_folder() and not os.path.isabs(study.folder):
            return _with_paths_from(study, folder)
    return study


def _find_study_file(study_file: str) -> Path:
    """Return the full path of a study.json, given its path from the folder where the study ran."""
    # JupyterLab starts an executed notebook in its own folder, which lies below that one.
    candidates = [find_file(study_file), *(folder / study_file for folder in Path.cwd().parents)]
    existing = [path for path in candidates if path.exists()]
    return Path(os.path.abspath((existing or candidates)[0]))


def _with_paths_from(study: Study, started_in: Path) -> Study:
    """Return a study with full paths, in place of those from the folder where it was run."""
    problems = _with_full_paths(study.problems, started_in)
    tuning = study.tuning
    if tuning:
        tuning = tuning._replace(problems=_with_full_paths(tuning.problems, started_in))
    return replace(study, folder=str(started_in / study.folder), problems=problems, tuning=tuning)


def _with_full_paths(problems: dict[str, Problem], started_in: Path) -> dict[str, Problem]:
    """Give each problem the full path of its file, if that is found from `started_in`.

    The others, such as the instances that come with the project, keep their paths.
    """
    moved = dict(problems)
    for name, problem in problems.items():
        if (started_in / problem.file).exists():
            moved[name] = problem._replace(file=str(started_in / problem.file))
    return moved


def open_results(study_file: str | None = None, timed: bool = False) -> Results:
    """Open a study's runs, and check that its config made them.

    Parameters
    ----------
    study_file : str, optional
        The study.json that the workflow wrote, such as "results/pilot/study.json". By default it
        is the paper's study, with your fresh runs if there are any, or else the committed ones.
    timed : bool
        Whether to open the runs by the clock, in place of those at TINs.

    Returns
    -------
    Results
        The runs, with the study and its instances.

    Raises
    ------
    InputError
        If the study has no such runs, or if its records are damaged or of another study.

    Examples
    --------
    >>> results = open_results()
    >>> list(results.instances)
    ['K1', 'K2', 'K3', 'K4', 'K5']
    """
    study = open_study(study_file).part(timed)
    if not study.problems:
        lacks = "`time_limits`" if timed else "`tins`; add timed=True"
        raise InputError(f"the study {study.name} has no {lacks}")

    fresh_file = f"{study.folder}/{'timed' if timed else 'runs'}.csv"
    is_redrawing = bool(os.environ.get(USE_REFERENCE)) and not timed
    if study.is_unchanged_paper:
        lacks_runs = not _holds_runs_of(study, fresh_file)
    else:  # `analysis` may have redrawn the committed runs, as with another `figure_width`
        lacks_runs = study.report == "paper" and not timed and not _full_path(fresh_file).exists()
    committed_file = study.reference
    results = _load(study, committed_file if is_redrawing or lacks_runs else fresh_file, timed)
    if study_file and study.published and _have_same_bytes(results.file, committed_file):
        # A published study's notebooks are committed, and they print this sentence. It is true of
        # fresh and committed runs alike, so they do not change with which of the two they read.
        source = f"Using {len(results.runs):,} runs, equal to those in {committed_file}."
        return replace(results, source=source)
    return results


def _holds_runs_of(study: Study, file: str) -> bool:
    """Tell whether a file of fresh runs exists, and can be taken for this study's.

    An earlier release ran the paper's study under another reading, and may have left those runs in
    the same file. They are recognised by being equal to that reading's committed runs.
    """
    if not _full_path(file).exists():
        return False
    other_readings = [stored for stored in STORED_RUNS.values() if stored != study.reference]
    return not any(_have_same_bytes(file, stored) for stored in other_readings)


def open_stored(reading: str) -> Results:
    """Open the committed runs of the paper's experiment.

    Parameters
    ----------
    reading : {"inferred", "text", "literal", "fitted"}
        The settings of Table 2 under which they ran.

    Returns
    -------
    Results
        The runs, with the study and its instances.

    Examples
    --------
    >>> len(open_stored("literal").runs)
    8120
    """
    study = replace(paper_study(), parameters=Parameters.named(reading))
    return _load(study, STORED_RUNS[reading])


def open_followup(name: str, study_file: str | None = None) -> tuple[pd.DataFrame, str]:
    """Open a table that one of the workflow's optional targets made.

    Parameters
    ----------
    name : str
        The table's name without its suffix, such as "held_out".
    study_file : str, optional
        A study.json. If that study has made the table, its table is opened in place of the
        committed one.

    Returns
    -------
    table : DataFrame
        The table. figures/columns.md explains its columns.
    source : str
        A sentence on which file it is from.
    """
    path = find_output(open_study(study_file).figures, f"{name}.csv")
    return pd.read_csv(path), f"Using {portable_path(path)}."


def _load(study: Study, file: str, timed: bool = False) -> Results:
    """Read a record, check that this study made it, and compare each run with its target.

    The study in the result is completed with what its config could not say, such as the settings
    that won its tunings.
    """
    is_committed = file in STORED_RUNS.values()
    instances = instances_of(study)
    if study.ranges:  # some of its algorithms are tuned
        study = _with_stored_winners(study, file)
    remedy = "run snakemake to make fresh runs" if is_committed else records.REMEDY
    expected = _expected_origins(study, instances, timed)
    runs, origins = records.load(_full_path(file), expected, remedy)
    study = _with_recorded_settings(study, origins)
    study = _with_best_known_of_downloads(study, instances)

    best_found = runs.groupby("instance")["makespan"].min()
    targets = {
        name: best_found[name] if problem.best_known is None else problem.best_known
        for name, problem in study.problems.items()
    }
    source = f"Using {len(runs):,} {'reference' if is_committed else 'fresh'} runs, from {file}."
    return Results(study, instances, targets, with_success(runs, targets), source, file)


def _with_stored_winners(study: Study, file: str) -> Study:
    """Return the study with the settings that its records state as the winners of its tunings."""
    _, origins = records.load(_full_path(file))
    winners = {
        origin["algorithm"]: origin["tuning"]["winner"]
        for origin in origins
        if origin["algorithm"] in study.ranges and "tuning" in origin
    }
    return study.with_winners(winners)


def _with_recorded_settings(study: Study, origins: list[records.Origin]) -> Study:
    """Return the study with the settings that its records state for the user's algorithms."""
    recorded = {}
    for algorithm, spec in study.algorithms.items():
        if is_users(spec):
            its_origins = [origin for origin in origins if origin["algorithm"] == algorithm]
            recorded[algorithm] = users_settings.from_records(its_origins)
    return replace(study, users_settings=recorded)


def _with_best_known_of_downloads(study: Study, instances: dict[str, Instance]) -> Study:
    """Return the study with the best known makespans of the instances that it downloads.

    Those are looked up from an instance's content, which may be missing when the config is read.
    """
    problems = dict(study.problems)
    for name, problem in study.problems.items():
        if problem.url:
            problems[name] = problem.with_best_known(best_known_of(instances[name]))
    return replace(study, problems=problems)


def _expected_origins(
    study: Study, instances: dict[str, Instance], timed: bool
) -> list[records.Origin]:
    """Return what should have made each job's runs, in the order in which they are stored."""
    origins = []
    for instance in instances.values():
        for algorithm in study.algorithms:
            job = study.job(instance.name, algorithm, timed)
            origin = records.origin(instance, algorithm, job)
            if algorithm in study.ranges:
                origin["tuning"] = study.tuning_plan(algorithm)
            origins.append(origin)
    return origins


def _full_path(runs_file: str) -> Path:
    """Locate committed runs in the project, and fresh ones in the working folder."""
    is_committed = runs_file in STORED_RUNS.values()
    return (PROJECT if is_committed else working_folder()) / runs_file


def _reading_of(runs_file: str) -> str | None:
    """Return the name of the reading whose committed runs equal this file, or None."""
    for reading, stored in STORED_RUNS.items():
        if _have_same_bytes(runs_file, stored):
            return reading
    return None


def _have_same_bytes(runs_file: str, committed_file: str) -> bool:
    committed = PROJECT / committed_file
    return committed.exists() and _full_path(runs_file).read_bytes() == committed.read_bytes()
