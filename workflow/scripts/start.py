"""From Snakemake's config to the study that it runs."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml
from snakemake.utils import update_config

from fjsp import released
from fjsp.errors import InputError
from fjsp.experiment.config import PAPER_CONFIG, load_study
from fjsp.experiment.paths import ROOT
from fjsp.experiment.study import Study
from fjsp.experiment.yaml_files import Loader, read_yaml

NUMERIC = ("tins", "time_limits", "parameters", "algorithms", "run_notebooks")


@contextmanager
def one_message() -> Iterator[None]:
    """Bad input ends Snakemake without a traceback."""
    try:
        yield
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


def drop_rate_limit(scheduler: Any) -> None:
    """Snakemake's default of 100 jobs a second, which no flag turns off. With it, each finished
    job adds a timer that looks at all waiting jobs' files every second from then on."""
    limiter = getattr(scheduler, "job_rate_limiter", None)
    if (getattr(limiter, "max_jobs", None), getattr(limiter, "timespan", None)) == (100, 1):
        scheduler.job_rate_limiter = None


def typed_targets(arguments: Iterable[str]) -> list[str]:
    """The command's words, less the values of --quiet, of which `all` is also a target's name."""
    words, quiet = [], False
    for word in arguments:
        if word.startswith("-"):
            quiet = word in ("-q", "--quiet")
        if not quiet:
            words.append(released.TARGETS.get(word, word))
    return words


def study(
    config: Mapping[str, Any], files: Sequence[str | Path], typed: Mapping[str, Any]
) -> Study:
    """A config file of the user's stands alone: the paper's is not merged in.

    `config` is what Snakemake made of the `files`, and of the keys `typed` with --config.
    """
    if Path.cwd().resolve() != ROOT:
        sys.exit("Run snakemake in the project's folder; --config out=DIR moves its outputs.")
    paths = [str(ROOT / "src"), *filter(None, [os.environ.get("PYTHONPATH")])]
    os.environ["PYTHONPATH"] = os.pathsep.join(paths)  # jobs run this checkout's code
    # The files are read again, since Snakemake overlooks a repeated key, and takes 1e4 for text.
    merged: dict[str, Any] = {}
    for file in files:
        update_config(merged, read_yaml(Path(file)))
    if "__use_yte__" in merged:  # a template, which only Snakemake can fill in
        merged = dict(config)
    update_config(merged, {k: _numbers(v) if k in NUMERIC else v for k, v in typed.items()})
    if files:
        return load_study(merged, Path(files[-1]))
    return load_study(read_yaml(PAPER_CONFIG) | merged, PAPER_CONFIG)


def _numbers(value: Any) -> Any:
    """Snakemake leaves the numbers inside a list or mapping from the command line as text."""
    if isinstance(value, dict):
        return {key: _numbers(item) for key, item in value.items()}
    return list(map(_numbers, value)) if isinstance(value, list) else yaml.load(str(value), Loader)
