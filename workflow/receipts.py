"""Proof that a job's outputs come from today's config and code.

Snakemake knows that only while it has its folder .snakemake, and while the files' dates are right.
Neither holds in a colleague's clone. So each job that searches or runs a notebook ends by writing a
*receipt* into the study's folder: one hash of all that it was told, and of the records it wrote.

Run as a script, this module writes the receipt that it is given as JSON.
"""

import hashlib
import json
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

from fjsp.files import write_whole


@dataclass(frozen=True)
class Receipt:
    """The receipt that a job should have."""

    file: str
    fingerprint: str  # a hash of all that the job is told, and of its code
    output: str  # any one of the job's
    records: list[str]  # the outputs whose content must be as the job left it

    def is_valid(self) -> bool:
        """Tell whether the job has written this receipt, and its records are unchanged since."""
        try:
            return Path(self.file).read_bytes() == self._content()
        except OSError:
            return False

    def write(self) -> None:
        write_whole(Path(self.file), self._content())

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    def _content(self) -> bytes:
        digest = hashlib.sha256(self.fingerprint.encode())
        for record in self.records:
            digest.update(Path(record).read_bytes())
        return f"{digest.hexdigest()}\n".encode()


def fingerprint(*parts: object) -> str:
    """Return a short hash of values that JSON can hold."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]


if __name__ == "__main__":
    Receipt(**json.loads(sys.argv[1])).write()
