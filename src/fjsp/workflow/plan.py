"""The study to run, and what its search jobs read, write and need."""

import json
import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from fjsp.errors import InputError
from fjsp.experiment.study import PAPER_CONFIG, ROOT, Study, load_study, read_yaml
from fjsp.reading import read
from fjsp.registry import EXTENSIONS, source_file

_SEARCH = (
    "solver/**/*.py readers/*.py reading.py instance.py schedule.py registry.py experiment/runs.py"
)


def start(config: Mapping[str, Any], files: Sequence[str | Path], typed: Iterable[str]) -> Study:
    """The study to run. A config file of the user's stands alone: the paper's is not merged in.

    `typed` are the keys given with --config.
    """
    if Path.cwd().resolve() != ROOT:
        sys.exit("Run snakemake in the project's folder; --config out=DIR moves its outputs.")
    paths = [str(ROOT / "src"), *filter(None, [os.environ.get("PYTHONPATH")])]
    os.environ["PYTHONPATH"] = os.pathsep.join(paths)  # jobs run this checkout's code
    config = {
        k: _numbers(v) if k in typed and k in ("tins", "parameters") else v
        for k, v in config.items()
    }
    try:
        if files:
            return load_study(config, Path(files[-1]))
        return load_study(read_yaml(PAPER_CONFIG) | config, PAPER_CONFIG)
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


def _numbers(value: Any) -> Any:
    """Snakemake leaves the numbers inside a list or mapping from the command line as text."""
    if isinstance(value, dict):
        return {key: _numbers(item) for key, item in value.items()}
    return list(map(_numbers, value)) if isinstance(value, list) else yaml.safe_load(str(value))


@cache
def code(patterns: str) -> list[str]:
    files = (file for pattern in patterns.split() for file in Path("src/fjsp").glob(pattern))
    return sorted(map(str, files))


def search_code(spec: str = "") -> list[str]:
    """The files that can change an algorithm's runs. Plot code is not among them."""
    own = source_file(spec)
    extension = "extensions/**/*.py" if spec in EXTENSIONS or own else ""
    return code(f"{_SEARCH} {extension}") + ([str(own)] if own else [])


def one_of(names: Iterable[str]) -> str:
    """A wildcard constraint."""
    return "|".join(map(re.escape, names))


def record_files(study: Study) -> list[str]:
    return [
        f"{study.folder}/runs/{instance}-{algorithm}.{kind}"
        for instance in study.problems
        for algorithm in study.algorithms
        for kind in ("csv", "json")
    ]


def run_parameters(study: Study, instance: str, algorithm: str) -> str:
    problem = study.problems[instance]
    return json.dumps(
        {"instance": instance, "algorithm": study.algorithms[algorithm], "file": problem.file}
        | study.job(instance, algorithm)
        | {"best_known": problem.best_known, "folder": f"{study.folder}/runs"}
    )


@cache
def _operations(file: str) -> int:
    return len(read(Path(file)).operations) if Path(file).exists() else 250  # not yet downloaded


def work(study: Study, instance: str) -> int:
    """Operations that one job decodes. The jobs with the most start first."""
    problem = study.problems[instance]
    return sum(problem.tins) * study.runs * _operations(problem.file)


def minutes(study: Study, instance: str, algorithm: str) -> int:
    """A generous run time for a cluster's scheduler."""
    compiled = ":" not in study.algorithms[algorithm]
    return 10 + int(work(study, instance) * (1e-7 if compiled else 2e-6) / 60)


def closing_words(study: Study) -> str:
    """Says where the outputs are and, for the paper's instances, whether the runs are as before."""
    comparison = Path(study.folder, "comparison.txt")
    words = f"Figures and tables: {study.figures}\nExecuted notebooks: {study.notebooks}\n"
    return words + (comparison.read_text() if comparison.exists() else "")


def existing(path: str) -> list[str]:
    return [path] if Path(path).exists() else []
