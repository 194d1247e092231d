"""Finds the analysis notebooks that a study runs: the standard ones, and the user's.

A notebook's *key* is its place under notebooks/ without the suffix, such as "study/tuned". A
notebook that the user added has its name as its key.
"""

import sys
from pathlib import Path

from fjsp import released
from fjsp.experiment.study import Study
from fjsp.locations import works_in_checkout
from workflow.planning.code_files import in_project
from workflow.planning.notebook_declaration import mentions_outputs

# For the paper's study, in reading order. The second list shows what the optional targets found.
OF_PAPER = ["report", "primer", "appendix", "figures", "tables", "study/tutorial"]
OF_OPTIONAL_TARGETS = [
    "beyond/calibration",
    "beyond/sensitivity",
    "beyond/extensions",
    "beyond/benchmarks",
    "beyond/structures",
    "beyond/diversity",
    "beyond/brandimarte",
]
# For any study.
OF_RUNS_AT_TINS = "study/study"
OF_TIMED_RUNS = "study/timed"
OF_TUNINGS = "study/tuned"
OF_OWN_ALGORITHM = "study/rivals"

_FOLDERS = ("notebooks/beyond", "notebooks/study", "notebooks")
_OF_ANY_STUDY = [OF_RUNS_AT_TINS, OF_TIMED_RUNS, OF_TUNINGS, OF_OWN_ALGORITHM]
_STANDARD = [*OF_PAPER, *OF_OPTIONAL_TARGETS, *_OF_ANY_STUDY, "run"]
_STANDARD_KEY_OF = {Path(key).name: key for key in _STANDARD}


def notebook_sources(study: Study) -> dict[str, Path]:
    """Return the source of each analysis notebook of a study, by its key.

    A user's notebook that has the name of a standard one takes its place.
    """
    sources = {key: Path(in_project(f"notebooks/{key}.ipynb")) for key in _standard_keys(study)}
    if works_in_checkout():
        sources |= _added_to_checkout(study)
    for path in map(Path, study.own_notebooks):
        sources[_key_of(path)] = path
    return sources


def _standard_keys(study: Study) -> list[str]:
    keys = []
    if study.report == "paper":
        keys += OF_PAPER + OF_OPTIONAL_TARGETS
    elif study.part(timed=False).problems:
        keys.append(OF_RUNS_AT_TINS)
    if study.part(timed=True).problems:
        keys.append(OF_TIMED_RUNS)
    if study.tuning:
        keys.append(OF_TUNINGS)
    if study.own_algorithm:
        keys.append(OF_OWN_ALGORITHM)
    return keys


def _added_to_checkout(study: Study) -> dict[str, Path]:
    """Return the user's notebooks under notebooks/ that the study runs, by key.

    One with the name of a standard notebook replaces that. Any other joins only the paper's study,
    and only if it declares outputs.
    """
    if study.report == "paper":
        _name_those_in_other_folders()
    added = {}
    for folder in _FOLDERS:
        for path in sorted(Path(folder).glob("*.ipynb")):
            key = _key_of(path)
            if key in _STANDARD:
                is_the_original = path == Path(f"notebooks/{key}.ipynb")
                if key in _standard_keys(study) and not is_the_original:
                    added[key] = path
            elif study.report == "paper":
                # Scratch work and old copies may lie here too.
                if mentions_outputs(path):
                    added[key] = path
                else:
                    print(f"{path} is left out: it declares no `outputs`.", file=sys.stderr)
    return added


def _name_those_in_other_folders() -> None:
    """Print a note for each notebook in a subfolder of notebooks/ where the workflow runs none."""
    for path in sorted(Path("notebooks").rglob("*.ipynb")):
        is_hidden = any(part.startswith(".") for part in path.parts)  # as JupyterLab's checkpoints
        is_executed = path.is_relative_to("notebooks/executed")
        if str(path.parent) not in _FOLDERS and not (is_hidden or is_executed):
            print(f"{path} is left out: to run it, move it up into notebooks/.", file=sys.stderr)


def _key_of(path: Path) -> str:
    """Return a notebook's key: that of the standard one with its name, or else the name itself.

    The name that a standard notebook had in an earlier release counts too.
    """
    todays_name = released.NOTEBOOKS.get(path.stem, path.stem)
    return _STANDARD_KEY_OF.get(todays_name, path.stem)
