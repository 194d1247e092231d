"""A schedule in JSON as a sheet, wherever in the document its rows lie."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from fjsp.errors import InputError, excerpt
from fjsp.formats.header_words import role_of
from fjsp.formats.instance_json import without_repeated_key
from fjsp.formats.schedules.header import is_schedule_header, roles_named
from fjsp.formats.schedules.remarks import names_the_makespan
from fjsp.formats.schedules.rows import StatedMakespan
from fjsp.formats.spreadsheets.sheet import NumberedRow, Sheet, cell_text
from fjsp.problem.schedule import COLUMNS

KeyPath = tuple[str | int, ...]  # the keys and list indexes that lead to a value
JsonObject = dict[str, Any]

_PATH_WRITTEN_BY_SOLVE = ("operations",)  # where `fjsp solve --json` puts the rows
_MOST_KEYS = 100  # of a list's entries, only so many become columns


class EntryList(NamedTuple):
    """A list of objects, which may be a schedule's rows."""

    path: KeyPath
    entries: list[JsonObject]
    keys: list[str]  # those of all entries


def json_sheet(text: str, source: str) -> tuple[Sheet, list[StatedMakespan]]:
    """Return a sheet with a column for each key of the rows, and the makespans stated beside them.

    The rows are the one list whose keys are a schedule's headers::

        {"makespan": 3, "machines": [{"id": 0}], "best": {"plan": [
            {"job_id": 0, "op": 0, "machine": 0, "start_time": 0, "end_time": 3}]}}
    """
    try:
        # Numbers stay text, so that decimal times stay exact.
        as_dict = partial(without_repeated_key, source=source)
        document = json.loads(text, parse_float=str, parse_int=str, object_pairs_hook=as_dict)
        lists = list(_entry_lists(document, ()))
        chosen = _choose_list(lists, source)
        stated_makespans = list(_stated_makespans(document, (), chosen.path))
        rows: list[NumberedRow] = [(1, chosen.keys)]
        for number, entry in enumerate(chosen.entries, 1):
            if _is_only_a_makespan(entry):
                stated_makespans += _stated_makespans(entry, (*chosen.path, number - 1), ())
            else:
                rows.append((number, [cell_text(entry.get(key)) for key in chosen.keys]))
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: broken JSON ({error.msg})") from None
    except RecursionError:
        raise _no_schedule(source) from None
    is_obvious = not chosen.path or (chosen.path == _PATH_WRITTEN_BY_SOLVE and len(lists) == 1)
    notes = [] if is_obvious else [f"The rows are those under {_quoted(chosen.path)}."]
    return Sheet(source, "entry", rows, notes, starts_with_header=True), stated_makespans


def _entry_lists(value: Any, path: KeyPath) -> Iterator[EntryList]:
    """Yield each list of objects within a value, but none within a schedule's rows."""
    if _is_list_of_objects(value):
        entries = _ungrouped(value)
        keys = list(dict.fromkeys(key for entry in entries for key in entry))[:_MOST_KEYS]
        yield EntryList(path, entries, keys)
        if _is_schedule(keys):
            return
    if isinstance(value, dict | list):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _entry_lists(child, (*path, key))


def _is_list_of_objects(value: Any) -> bool:
    is_filled_list = isinstance(value, list) and len(value) > 0
    return is_filled_list and all(isinstance(entry, dict) for entry in value)


def _is_schedule(keys: list[str]) -> bool:
    """Tell whether these keys name a machine, a start, and a job or an operation."""
    return is_schedule_header(keys) and "machine" in roles_named(keys)


def _ungrouped(groups: list[JsonObject]) -> list[JsonObject]:
    """Return the rows of a list that groups them by job or by machine, or else the list itself.

    Each row gets the name of its group::

        [{"job": 0, "steps": [{"op": 0, "machine": 0, "start": 0, "end": 3}]},
         {"job": 1, "steps": [{"op": 0, "machine": 1, "start": 0, "end": 1}]}]
    """
    list_keys = {key for group in groups for key in group if _is_list_of_objects(group[key])}
    if len(list_keys) != 1 or _is_schedule(list(groups[0])):
        return groups
    [list_key] = list_keys
    rows = []
    for group in groups:
        names = {key: name for key, name in group.items() if _names_a_group(key, name)}
        members = group.get(list_key)
        is_idle = members == []  # as a machine with no operations is
        if not names or not (is_idle or _is_list_of_objects(members)):
            return groups
        for member in group[list_key]:
            row = names | member
            contradicts_its_group = any(row[key] != name for key, name in names.items())
            if contradicts_its_group:
                return groups  # such as runs, each with the "machine" that computed it
            rows.append(row)
    return rows


def _names_a_group(key: str, value: Any) -> bool:
    """Tell whether a field is like `"job": 3`. A count such as `"jobs": 10` is not."""
    is_plural = key.casefold().endswith("s")
    # Numbers were loaded as text, so the test for `str` lets them pass too.
    return isinstance(value, str) and role_of(key) in ("job", "machine") and not is_plural


def _choose_list(lists: list[EntryList], source: str) -> EntryList:
    """Return the list that holds the schedule. Refuse two that hold different ones."""
    if not lists:
        raise _no_schedule(source)
    schedules = [entry_list for entry_list in lists if _is_schedule(entry_list.keys)]
    if not schedules:  # the reader will say which column the closest list lacks
        return max(lists, key=lambda entry_list: len(roles_named(entry_list.keys)))
    for schedule in schedules:
        if schedule.path == _PATH_WRITTEN_BY_SOLVE:
            return schedule
    first, *others = schedules
    for other in others:
        if _as_sorted_texts(other.entries) != _as_sorted_texts(first.entries):
            raise InputError(
                f"{source}: the schedule may be the rows under {_quoted(first.path)} or those "
                f"under {_quoted(other.path)}, and they differ; keep one list with all its rows"
            )
    return first


def _as_sorted_texts(entries: list[JsonObject]) -> list[str]:
    """Return a form that is equal for two lists with the same entries in any order."""
    return sorted(json.dumps(entry, sort_keys=True) for entry in entries)


def _stated_makespans(value: Any, path: KeyPath, rows_path: KeyPath) -> Iterator[StatedMakespan]:
    """Yield the makespans within the value at `path`. The schedule's rows are at `rows_path`.

    A list is entered only on the way to the rows, since any other may be a search's history.
    """
    if isinstance(value, dict):
        for key, child in value.items():
            yield from _stated_makespans(child, (*path, key), rows_path)
    elif isinstance(value, list):
        leads_to_rows = len(path) < len(rows_path) and rows_path[: len(path)] == path
        if leads_to_rows:
            index = int(rows_path[len(path)])
            yield from _stated_makespans(value[index], (*path, index), rows_path)
    elif isinstance(value, str) and names_the_makespan([str(key) for key in path]):
        yield StatedMakespan(f"key {_quoted(path)}", value)


def _is_only_a_makespan(entry: JsonObject) -> bool:
    """Tell whether an entry among the rows is like `{"makespan": 40}`."""
    return len(entry) == 1 and names_the_makespan(list(entry))


def _quoted(path: KeyPath) -> str:
    """Return a path as messages name it, such as 'runs[0].schedule'."""
    parts = [f"[{key}]" if isinstance(key, int) else f".{excerpt(key)}" for key in path]
    return repr("".join(parts).removeprefix("."))


def _no_schedule(source: str) -> InputError:
    return InputError(
        f"{source}: a schedule in JSON is a list, alone or under a key, of entries that "
        f"each have {', '.join(COLUMNS)}"
    )
