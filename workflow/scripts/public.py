"""The public instances of data/benchmarks.csv, for the studies that judge S9."""

import csv
from pathlib import Path
from typing import Any

from fjsp.errors import InputError

PARTS = ("tuning", "held out", "open")


def instances(part: object, folder: str | None, config_file: Path) -> list[dict[str, Any]]:
    """A half, or those whose optimum is not known, as a study's `instances`."""
    if part not in PARTS:
        raise InputError(f"{config_file}: `benchmarks` is one of {', '.join(PARTS)}, not {part!r}")
    with open("data/benchmarks.csv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    found = []
    for row in rows:
        if part == row["half"] or (part == "open" and row["lower_bound"] != row["best_known"]):
            name = f"{row['instance']}.txt"
            flat = folder and Path(folder, name).expanduser().exists()
            file = name if flat else f"{row['family']}/{name}"
            found.append(
                {"file": file, "best_known": int(row["best_known"]), "sha256": row["sha256"]}
            )
    return found
