"""Finds the settings that a user's algorithm really has, so that captions can state them.

Its signature tells its defaults. Its records tell what then ran.
"""

import json
from collections.abc import Container, Iterable, Mapping
from typing import Any, TypedDict

from fjsp.registry import resolve
from fjsp.solver.parameters import argument_defaults


class UsersSettings(TypedDict):
    """What a config does not say about the settings of a user's algorithm."""

    settings: dict[str, Any]  # these hold beside the config's, or in place of them
    of_members: dict[str, list[Any]]  # by setting, the members' values that differ from those


def from_code(spec: str, configured: Container[str]) -> UsersSettings:
    """Return the settings that an algorithm's code fixes: its defaults, and changes to Table 2.

    The defaults of the `configured` names are left out, since the config sets or tunes those.
    """
    from fjsp.solver.run import Configured  # here, since it loads the kernels

    algorithm = resolve(spec)
    changes_to_table_2 = {}
    if isinstance(algorithm, Configured):  # as `with_parameters` gives it
        changes_to_table_2 = algorithm.changes
        algorithm = algorithm.algorithm
    defaults = {
        name: as_stored(default)
        for name, default in argument_defaults(algorithm).items()
        if name not in configured
    }
    return UsersSettings(settings=defaults | changes_to_table_2, of_members={})


def from_records(origins: Iterable[Mapping[str, Any]]) -> UsersSettings:
    """Return the settings with which an algorithm and its members ran.

    `origins` has a `records.Origin` for each of its jobs. The first gives the algorithm's settings.
    """
    settings: dict[str, Any] = {}
    of_members: dict[str, list[Any]] = {}
    for origin in origins:
        settings = settings or origin["settings"]
        for member in origin.get("members", []):
            for name, value in member["settings"].items():
                differs = name not in settings or settings[name] != value
                if differs and value not in of_members.get(name, []):
                    of_members.setdefault(name, []).append(value)
    return UsersSettings(settings=settings, of_members=of_members)


def as_stored(value: object) -> object:
    """Return a value as a record states it: as JSON, or by its name if JSON cannot hold it."""
    try:
        return json.loads(json.dumps(value))
    except TypeError:
        return getattr(value, "__name__", type(value).__name__)
