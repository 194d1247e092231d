"""Which code a job really ran, so that an edit reruns it even if it came while the job ran.

A job ends by writing a stamp: the hash of each file of code, and the `token` that it was given.
Its next token is the same while those files are, and Snakemake reruns a job whose token changes.
"""

import hashlib
import json
import site
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from fjsp.experiment.paths import ROOT
from fjsp.files import write_whole


def _hash(file: str) -> str:
    path = ROOT / file
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else "missing"


_hash_once = cache(_hash)  # planning asks for each file of the solver once a job


def order(file: str, code: Iterable[str]) -> dict[str, Any]:
    """What a job needs to write its stamp to `file`."""
    code = sorted(code)
    return {"file": file, "code": code, "token": _token(file, tuple(code))}


@cache  # or a job that has just run would seem to have had another
def _token(file: str, code: tuple[str, ...]) -> str:
    try:
        stamp = json.loads((ROOT / file).read_bytes())
    except (OSError, ValueError):
        stamp = {"token": "", "ran": {}}
    now = {name: _hash_once(name) for name in sorted({*code, *stamp["ran"]})}
    if now == stamp["ran"]:
        return stamp["token"]
    return hashlib.sha256(json.dumps([stamp["token"], now]).encode()).hexdigest()[:16]


def write(order: Mapping[str, Any], since: float) -> None:
    """At a job's end. Of a file that has changed `since` it began to import, none can say which."""
    ran = {}
    for file in sorted({*order["code"], *_users_modules()}):
        path = ROOT / file
        ran[file] = "unknown" if path.exists() and path.stat().st_ctime >= since else _hash(file)
    stamp = {"token": order["token"], "ran": ran}
    write_whole(ROOT / order["file"], json.dumps(stamp, indent=1).encode())


def _users_modules() -> list[str]:
    """All that this process has imported, other than the project and installed packages."""
    installed = [sys.prefix, sys.base_prefix, site.getusersitepackages(), *site.getsitepackages()]
    known = tuple(f"{folder}/" for folder in [*installed, ROOT / "src/fjsp", ROOT / "workflow"])
    found = []
    for module in list(sys.modules.values()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and not file.startswith(known) and Path(file).is_file():
            path = Path(file).resolve()
            found.append(str(path.relative_to(ROOT) if path.is_relative_to(ROOT) else path))
    return found
