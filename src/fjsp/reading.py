"""Instances from files. docs/formats.md describes what is accepted."""

import os
import re
from dataclasses import replace
from pathlib import Path

from fjsp.errors import InputError
from fjsp.instance import Instance, assemble
from fjsp.readers.classic import parse_classic
from fjsp.readers.sheets import csv_rows, find_delimiter, xlsx_rows
from fjsp.readers.table import parse_table
from fjsp.readers.text import decode_text, read_bytes

KACEM = ("K1", "K2", "K3", "K4", "K5")


def locate(source: str | os.PathLike[str]) -> Path:
    """The file that a path, or one of the names K1 to K5, stands for."""
    if not (isinstance(source, str) and source.upper() in KACEM) or Path(source).is_file():
        return Path(source)
    package = Path(__file__).parent
    checkout = package.parents[1] / "data" / "instances"
    folder = package / "instances" if (package / "instances").is_dir() else checkout
    return folder / f"{source.upper()}.fjs"


def read(source: str | os.PathLike[str], *, encoding: str | None = None) -> Instance:
    """Reads K1 to K5, or a classic text, CSV or xlsx file. Raises InputError on bad input."""
    path = locate(source)
    name, data = str(path), read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: an old or encrypted Excel file; save it as xlsx or CSV")
    if data.startswith(b"PK\3\4") or path.suffix.lower() == ".xlsx":
        parsed = parse_table(xlsx_rows(data, name), name, "row")
    else:
        text = decode_text(data, name, encoding, comments=True)
        uncommented = re.sub(r"(?m)^[ \t]*(#|//|%).*", "", text)  # a comment is no table header
        if path.suffix.lower() in (".csv", ".tsv") or find_delimiter(uncommented):
            rows = csv_rows(decode_text(data, name, encoding), name)
            parsed = parse_table(rows, name, "line")
        else:
            parsed = parse_classic(text, name)
    return replace(assemble(name, parsed), name=path.stem)
