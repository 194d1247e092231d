"""Where the project's files are, and where the user works.

The two are the same folder in a *checkout*, which is a clone of the repository. After
`pip install`, the project's files lie inside the package, and results go to the folder in which the
user runs a command.
"""

import os
import warnings
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
IS_INSTALLED = (_PACKAGE / "project").is_dir()  # pyproject.toml fills this folder in a wheel
# The folder that holds the Snakefile, config/, data/ and notebooks/.
PROJECT = _PACKAGE / "project" if IS_INSTALLED else _PACKAGE.parents[1]
INTERACTIVE = "results/interactive"  # where a notebook writes when it is run by hand
IN_WORKFLOW = "FJSP_IN_WORKFLOW"  # an environment variable that the workflow sets for its jobs


def working_folder() -> Path:
    """Return the folder that holds `results/`, and from which a study's relative paths start.

    It is usually the current folder. In a subfolder of the project it is the project's folder,
    since JupyterLab starts a notebook in notebooks/. But a subfolder in which Snakemake has run
    holds a study of its own, and so is the working folder itself.
    """
    current = Path.cwd()
    has_run_snakemake = (current / ".snakemake").is_dir()
    if current.is_relative_to(PROJECT) and not has_run_snakemake:
        return PROJECT
    return current


def works_in_checkout() -> bool:
    """Tell whether the user works in a checkout, whose committed files the workflow may replace."""
    return not IS_INSTALLED and working_folder() == PROJECT


def writable_path(file: Path) -> Path:
    """Return the path to which a result is written: its own, unless that is the workflow's.

    Only the workflow writes to the project's figures/ and data/, and to a study's records. By hand,
    such a file goes to results/interactive, with a warning.
    """
    file = Path(os.path.abspath(file))
    is_committed = any(file.is_relative_to(PROJECT / folder) for folder in ("figures", "data"))
    if os.environ.get(IN_WORKFLOW) or not (is_committed or _is_record(file)):
        return file
    folder = short_path(file.parent)
    warnings.warn(
        f"Only the workflow writes to {folder}, so this goes to {INTERACTIVE}.", stacklevel=1
    )
    return working_folder() / INTERACTIVE / file.name


def _is_record(file: Path) -> bool:
    """Tell whether a path is that of a record of runs, in the folder of a study."""
    names = ("runs", "timed", "batches", "seconds")
    is_of_all_jobs = file.stem in names and (file.parent / "outputs.json").exists()
    is_of_one_job = file.parent.name in names and (file.parent.parent / "outputs.json").exists()
    return is_of_all_jobs or is_of_one_job


def project_file(path: str | os.PathLike[str]) -> Path:
    """Return the full path of one of the project's files, given its path in a checkout."""
    if Path(path).is_relative_to("src/fjsp"):  # once installed, the code is not below PROJECT
        return _PACKAGE / Path(path).relative_to("src/fjsp")
    return PROJECT / path


def find_file(path: str | os.PathLike[str]) -> Path:
    """Return the full path of a file: the one in the working folder, or else the project's.

    If neither exists, the path leads into the working folder.
    """
    users_file = working_folder() / path
    projects_file = PROJECT / path
    if not users_file.exists() and projects_file.exists():
        return projects_file
    return users_file


def short_path(path: str | os.PathLike[str]) -> str:
    """Return a path relative to the working folder if it lies inside, and otherwise in full.

    Outputs that name a file this way do not depend on where the working folder is.
    """
    full_path = Path(os.path.abspath(path))
    if full_path.is_relative_to(working_folder()):
        return str(full_path.relative_to(working_folder()))
    return str(full_path)


def portable_path(path: str | os.PathLike[str]) -> str:
    """Return a path from which `find_file` finds this file, wherever the project is installed."""
    full_path = Path(os.path.abspath(path))
    if full_path.is_relative_to(PROJECT):
        in_project = full_path.relative_to(PROJECT)
        if find_file(in_project) == full_path:  # no file of the user's would be found instead
            return str(in_project)
    return short_path(full_path)
