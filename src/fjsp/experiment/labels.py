"""The names under which notebooks/run.ipynb stores its runs.

Its parameters can name one thing and run another, as when `instance` is edited and `file` is not.
In the workflow they come from a checked config. By hand, such a mismatch is refused here.
"""

import os
from dataclasses import replace
from typing import Any

from fjsp.errors import InputError
from fjsp.formats.instances import KACEM, read
from fjsp.locations import IN_WORKFLOW, find_file
from fjsp.problem.instance import Instance
from fjsp.registry import BUILT_IN, label


def labelled_instance(
    instance: str, file: str | None, columns: str | dict[str, Any] | None
) -> Instance:
    """Read `instance`, which is K1 to K5 or a path. With a `file`, it is only that file's name."""
    is_kacem = instance.upper() in KACEM
    if not file:
        found = find_file(instance)
        return read(found if found.exists() and not is_kacem else instance, columns=columns)

    problem = replace(read(find_file(file), columns=columns), name=instance)
    if _is_by_hand() and is_kacem and problem.digest != read(instance).digest:
        raise InputError(f"instance is {instance}, but file is {file}. Set file = None too")
    return problem


def variant_name(algorithm: str, name: str | None) -> str:
    """Return `name`, or the algorithm's own if that is None."""
    if not name:
        return label(algorithm)
    first_word = name.split()[0]  # as in "S1 tuned"
    if _is_by_hand() and first_word in BUILT_IN and label(algorithm) != first_word:
        raise InputError(f"algorithm is {algorithm}, but name is {name}. Set name = None too")
    return name


def _is_by_hand() -> bool:
    return not os.environ.get(IN_WORKFLOW)
