"""The parameters that an executed notebook shows, so that it is safe to run and to edit by hand.

They give the same results as those that the workflow passed, but write to results/interactive.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fjsp.experiment.known_instances import best_known_of
from fjsp.formats.instances import KACEM, locate, read
from fjsp.locations import INTERACTIVE, find_file
from fjsp.registry import label
from fjsp.solver.parameters import Parameters


def for_hand(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Return the parameters to show, given those that a notebook ran with."""
    shown = dict(parameters)
    if "folder" in shown:
        shown["folder"] = INTERACTIVE
    if "seconds_file" in shown:  # only the run notebook has this
        shown["seconds_file"] = f"{INTERACTIVE}/seconds.csv"
        shown |= _without_what_follows(parameters)
    return shown


def _without_what_follows(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Return new values for those parameters of a run notebook that follow from the others.

    Left spelled out, they would stay as they are when a reader changes `instance`, `algorithm` or
    `reading`, and the results would get a wrong label.
    """
    of_reading = Parameters.named(parameters["reading"]).used_by(label(parameters["algorithm"]))
    changes = {
        name: value
        for name, value in parameters["settings"].items()
        if name not in of_reading or value != of_reading[name]
    }
    values: dict[str, Any] = {"settings": changes}
    if parameters["name"] == label(parameters["algorithm"]):
        values["name"] = None

    instance = parameters["instance"]
    file = find_file(parameters["file"])
    if instance in KACEM and file == locate(instance):
        values["file"] = None
    elif instance == Path(file).stem:
        values |= {"instance": parameters["file"], "file": None}

    known = best_known_of(read(file, columns=parameters["columns"]))
    if known and known.makespan == parameters["best_known"]:
        values["best_known"] = None
    return values
