"""Instances from files and DataFrames. docs/formats.md describes what is accepted.

The readers of tables are imported where they are called, so that a classic file never loads them.
"""

import gc
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from fjsp.errors import InputError
from fjsp.formats import columns_option
from fjsp.formats.classic_text import parse_text
from fjsp.formats.columns_option import Columns, ColumnsOption
from fjsp.formats.encodings import decode_text, read_bytes
from fjsp.formats.format_detection import is_json, is_table, is_workbook, refuse_other_format
from fjsp.formats.instance_json import parse_json
from fjsp.locations import PROJECT
from fjsp.problem.instance import Instance, assemble
from fjsp.problem.parsed import Parsed

if TYPE_CHECKING:
    import pandas as pd

KACEM = ("K1", "K2", "K3", "K4", "K5")  # the paper's instances, from Kacem et al. (2002)


def read(
    source: str | os.PathLike[str], *, encoding: str | None = None, columns: Columns = None
) -> Instance:
    r"""Read an instance from a text, JSON, CSV or xlsx file, or one of the paper's by its name.

    The format is found from the file's content. A table has a column each for job and operation,
    and then either a column of times for each machine (wide), or a column of machines and one of
    times (long). docs/formats.md describes every format.

    Parameters
    ----------
    source : str or path-like
        A file's path, or one of the names "K1" to "K5". A file with such a name comes first.
    encoding : str, optional
        The encoding of a text file, such as "cp1250". UTF-8, UTF-16 and UTF-32 are recognised
        without it, and so is cp1252 in a table.
    columns : str or mapping, optional
        How to read a table, as in ``"job=Part; machines=Saw,Mill"`` or
        ``{"job": "Part", "machines": ["Saw", "Mill"]}``. What it leaves out is found by its
        header. A column is named by its header, or as ``#3``. The keys are:

        - ``job``, ``operation``, ``sequence``: a column each.
        - ``machines``: the machines' columns of a wide table, or a range such as ``Saw..Laser``.
        - ``machine``, ``time``: the columns of a long table.
        - ``ignore``: columns that do not matter.
        - ``sheet``, ``time_sheet``: a workbook's sheet; with both, of machines and of times.
        - ``order``: ``rows`` or ``numbers``, where these disagree on the operations' order.
        - ``zero``: ``cannot`` or ``time``, for what a 0 means.
        - ``lists``: ``yes`` or ``no``, for whether a cell may list several machines.
        - ``format``: ``flexible`` or ``jobshop``, for a text file that reads as both.

    Returns
    -------
    Instance
        The instance, named after its file. Its `describe` method says how the file was
        understood, with each assumption. Read that once for a new file.

    Raises
    ------
    InputError
        If the file cannot be read, or is wrong or doubtful. The message names the file, the line
        or cell, and the cause. Where a value of `columns` would help, it proposes one.

    See Also
    --------
    Instance.from_frame : Build an instance from a DataFrame.
    Instance.from_lists : Build an instance from Python lists.

    Examples
    --------
    >>> import fjsp
    >>> fjsp.read("K1")
    <Instance K1: 4 jobs, 5 machines, 12 operations>

    A table whose headers are not known words needs `columns`:

    >>> import pathlib, tempfile
    >>> lines = ["Piece,Pass,Saw,Mill", "Gear,1,4,-", "Gear,2,6,5", "Axle,1,3,7"]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "shop.csv")
    ...     _ = path.write_text("\n".join(lines))
    ...     shop = fjsp.read(path, columns="job=Piece; operation=Pass; machines=Saw,Mill")
    >>> print(shop.describe())
    shop: 2 jobs, 3 operations, 2 machines: Saw, Mill.
    Read as a wide table (a column per machine): job from 'Piece'; operation from 'Pass'.
    """
    path = locate(source)
    if re.fullmatch(r"[Kk]\d+", str(source)) and not path.exists():
        raise InputError(f"{source}: there is no such file, and the paper's instances are K1 to K5")
    option = columns_option.parse(columns)
    with _garbage_collector_paused():
        parsed = _parse_file(path, encoding, option)
        try:
            return assemble(path.stem, parsed)
        except InputError as error:
            # The message starts with the instance's name, and the file's path tells more.
            after_name = str(error).removeprefix(path.stem)
            raise InputError(f"{path}{after_name}") from None


def read_frame(frame: "pd.DataFrame", name: str, columns: Columns = None) -> Instance:
    """Read an instance from a DataFrame that is laid out like a table for `read`."""
    from fjsp.formats.spreadsheets.reader import parse_frame

    option = columns_option.parse(columns)
    with _garbage_collector_paused():
        return assemble(name, parse_frame(frame, name, option))


def locate(source: str | os.PathLike[str]) -> Path:
    """Return the file that a path, or one of the names K1 to K5, stands for."""
    if isinstance(source, str) and source.upper() in KACEM and not Path(source).is_file():
        return PROJECT / "data" / "instances" / f"{source.upper()}.fjs"
    return Path(source)


def _parse_file(path: Path, encoding: str | None, option: ColumnsOption) -> Parsed:
    """Find out the file's format, and parse it with the reader for that format."""
    source = str(path)
    data = read_bytes(path)
    refuse_other_format(data, path)
    if is_workbook(data, path):
        from fjsp.formats.spreadsheets.reader import parse_workbook

        return parse_workbook(data, source, option)
    if option.value("sheet") or option.value("time_sheet"):
        raise InputError(f"{source}: `columns` names a sheet, but this is no workbook")

    # Bytes that do not decode pass for now. The reader of tables decodes them again, strictly.
    text = decode_text(data, source, encoding, comments=True)
    if is_json(text, path):
        return parse_json(text, source)
    if is_table(text, path, option):
        from fjsp.formats.spreadsheets.reader import parse_csv

        return parse_csv(data, source, encoding, option)
    return parse_text(text, source, option.value("format"))


@contextmanager
def _garbage_collector_paused() -> Iterator[None]:
    """Pause Python's garbage collector.

    A large file makes millions of objects and no cycles. Looking for cycles among them would
    double the time that it takes to read.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
