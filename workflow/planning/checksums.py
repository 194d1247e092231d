"""Notices an output that was changed after the workflow wrote it.

Snakemake does not: it takes any file that is newer than its inputs to be up to date. So each call
ends by noting the hash of each output, in the study's checksums.json. Records need none of this,
since a changed one is simply made again from the cache. See receipts.py.
"""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

from fjsp.files import write_whole

_MOST_NAMED = 10


class Checksums:
    """The hashes of a study's `outputs`, as the workflow last wrote them."""

    def __init__(self, folder: str, outputs: Iterable[str]) -> None:
        self._file = Path(folder, "checksums.json")
        self._outputs = list(outputs)
        self._modified_at_start: dict[str, int] = {}
        try:
            self._noted = dict(json.loads(self._file.read_bytes()))
        except (OSError, ValueError, TypeError):
            self._noted = {}

    def changed(self) -> list[str]:
        """Return the outputs of the last call that are not as it left them."""
        return [
            file
            for file, noted_hash in self._noted.items()
            if Path(file).is_file() and _hash(file) != noted_hash
        ]

    def warning(self) -> str:
        """Return a message that names the changed outputs, or "" if there are none."""
        changed = [file for file in self.changed() if file in self._outputs]
        if not changed:
            return ""
        lines = ["These files were changed after the workflow wrote them, and are not its results:"]
        lines += [f"  {file}" for file in changed[:_MOST_NAMED]]
        if len(changed) > _MOST_NAMED:
            lines.append(f"  and {len(changed) - _MOST_NAMED} more")
        lines.append(
            "Keep a copy of any that you want. Delete it, and the workflow makes it again."
        )
        return "\n".join(lines)

    def start(self) -> None:
        """Call this before the first job."""
        self._modified_at_start = {file: _modified(file) for file in self._existing()}
        # If this call is killed, the files that it has remade must not be taken for changed ones.
        self._file.unlink(missing_ok=True)

    def finish(self) -> None:
        """Note the hash of each output that this call wrote. A changed one stays changed."""
        hashes = {}
        for file in self._existing():
            is_untouched = _modified(file) == self._modified_at_start.get(file)
            hashes[file] = (
                self._noted[file] if is_untouched and file in self._noted else _hash(file)
            )
        self._noted = hashes
        write_whole(self._file, json.dumps(hashes, indent=0).encode())

    def _existing(self) -> list[str]:
        return [file for file in self._outputs if Path(file).is_file()]


def _hash(file: str) -> str:
    return hashlib.sha256(Path(file).read_bytes()).hexdigest()


def _modified(file: str) -> int:
    return Path(file).stat().st_mtime_ns
