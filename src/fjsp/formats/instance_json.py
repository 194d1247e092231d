"""The JSON files of SchedulingLab/fjsp-instances.

    {"machines": 2, "jobs": [[[{"machine": 0, "processing": 5}]]]}

The three levels of lists are the jobs, a job's operations, and an operation's options.
Machines count from 0, or from 1 if the highest is the number of machines itself.
"""

import json
from collections import Counter
from decimal import Decimal
from functools import partial
from typing import Any

from fjsp.errors import InputError, excerpt
from fjsp.problem.labels import Label
from fjsp.problem.limits import MAX_MACHINES, check_size
from fjsp.problem.parsed import Jobs, Parsed
from fjsp.problem.times import exact_time

EXPECTED_FORM = '{"machines": 2, "jobs": [[[{"machine": 0, "processing": 5}, ...], ...], ...]}'
KNOWN_KEYS = ("machines", "jobs", "machine", "processing")

MAX_LISTED_IGNORED_KEYS = 10  # in a note
MAX_LISTED_OBJECT_KEYS = 5  # in a message, to show which object is meant


def parse_json(text: str, source: str) -> Parsed:
    """Read an instance from JSON. `source` is what messages call the file."""
    shop = _load(text, source)
    has_machine_count = isinstance(shop, dict) and type(shop.get("machines")) is int
    if not has_machine_count or "jobs" not in shop:
        raise InputError(f"{source}, line 1: JSON is read in the form {EXPECTED_FORM}")
    machine_count = shop["machines"]
    check_size(machine_count, MAX_MACHINES, "machines", source)

    jobs: Jobs = {}
    used_machines: set[int] = set()
    keys_seen = dict.fromkeys(shop)  # a set that keeps its order
    for job_number, job in enumerate(_entries(shop["jobs"]), 1):
        jobs[job_number] = {}
        for operation_number, options in enumerate(_entries(job), 1):
            place = f"{source}, job {job_number}, operation {operation_number}"
            times = _read_options(options, machine_count, used_machines, place)
            jobs[job_number][operation_number] = times
            for option in options:
                keys_seen.update(option)

    notes = ["Read as JSON."]
    if ignored_keys := [key for key in keys_seen if key not in KNOWN_KEYS]:
        listed = ", ".join(map(repr, ignored_keys[:MAX_LISTED_IGNORED_KEYS]))
        notes.append(f"Keys ignored: {listed}. The model has only times.")
    first_machine = 1 if machine_count in used_machines else 0
    return Parsed(jobs, range(first_machine, first_machine + machine_count), notes)


def _load(text: str, source: str) -> Any:
    """Parse JSON, or raise an InputError."""
    try:
        return json.loads(text, object_pairs_hook=partial(without_repeated_key, source=source))
    except InputError:  # a ValueError too, but it already names its cause
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: broken JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError(
            f"{source}, line 1: broken JSON: nested too deeply, or a number is too long"
        ) from None


def without_repeated_key(pairs: list[tuple[str, Any]], source: str) -> dict[str, Any]:
    """Return a JSON object as a dict. Refuse a repeated key, which would lose a value."""
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        keys = list(members)[:MAX_LISTED_OBJECT_KEYS]
        raise InputError(f"{source}: an object has one key twice, {excerpt(key)!r}, among {keys}")
    return members


def _entries(value: object) -> list[Any]:
    """Return the entries of a list that must not be empty.

    Anything else gives the one entry None. That reaches `_read_options` from any level, and is
    refused there with the job and operation at which the form goes wrong.
    """
    return value if isinstance(value, list) and value else [None]


def _read_options(
    options: object, machine_count: int, used_machines: set[int], place: str
) -> dict[Label, Decimal]:
    """Return one operation's times by machine, and add its machines to `used_machines`."""
    times: dict[Label, Decimal] = {}
    for option in _entries(options):
        has_machine = isinstance(option, dict) and type(option.get("machine")) is int
        if not has_machine or "processing" not in option:
            raise InputError(
                f"{place}: expected a list of machines and times, as in {EXPECTED_FORM}"
            )
        machine = option["machine"]
        if machine in times:
            raise InputError(f"{place}: machine {machine} has two times")
        used_machines.add(machine)
        counts_from_0_and_from_1 = 0 in used_machines and machine_count in used_machines
        if not 0 <= machine <= machine_count or counts_from_0_and_from_1:
            raise InputError(f"{place}: machine {machine} cannot be among these {machine_count}")
        times[machine] = exact_time(option["processing"], place)
    return times
