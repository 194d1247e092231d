"""From an algorithm's name to the algorithm."""

import hashlib
import importlib.util
import os
import subprocess
import sys
import time
import traceback
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from fjsp.errors import InputError
from fjsp.solver.parameters import PAPER

if TYPE_CHECKING:
    from fjsp.solver.run import Algorithm

# No file of the package was read before this. The margin is for coarse clocks.
IMPORTED = time.time() - 0.5
CPSAT = "CP-SAT"
EXTENSIONS = {"S8": "steered", "S9": "memetic", CPSAT: "cpsat"}  # modules of fjsp.extensions
BUILT_IN = (*PAPER, *EXTENSIONS)
# These are short for MODULE:NAME. Their names stay free for algorithms in users' files.
BASES = {"PSO": "swarm", "ABC": "bees", "DE": "differential"}


def in_full(spec: str) -> str:
    name = spec.upper()
    return f"fjsp.extensions.{BASES[name]}:{name}" if name in BASES else spec


def label(spec: str) -> str:
    """What an algorithm is called in records and figures."""
    return spec.upper() if spec.upper() in BUILT_IN else in_full(spec).rpartition(":")[2]


def resolve(spec: str) -> "Algorithm":
    """S1 to S9, PSO, ABC, DE, CP-SAT, or a user's own as FILE.py:NAME or MODULE:NAME."""
    name, where = label(spec), in_full(spec).rpartition(":")[0]
    if not where and name in PAPER:
        return import_module("fjsp.solver.algorithms").ALGORITHMS[name]
    if not where and name not in EXTENSIONS:
        raise InputError(
            f"unknown algorithm {spec!r}: use S1 to S9, PSO, ABC, DE, CP-SAT, FILE.py:NAME or "
            "MODULE:NAME"
        )
    if not where:
        if name == CPSAT:
            require_ortools()
        return getattr(import_module(f"fjsp.extensions.{EXTENSIONS[name]}"), name.replace("-", ""))
    algorithm = getattr(_load(where), name, None)
    if not callable(algorithm):
        raise InputError(f"{where}: defines no algorithm named {name!r}")
    return algorithm


def find_ortools() -> bool:
    """Under a checkout's ./run, which names itself in FJSP_RUN, this installs it if need be."""
    if not importlib.util.find_spec("ortools") and (run := os.environ.get("FJSP_RUN")):
        subprocess.run([run, "--with", "cpsat", "fjsp", "--version"], stdout=subprocess.DEVNULL)
        importlib.invalidate_caches()
    return bool(importlib.util.find_spec("ortools"))


def require_ortools() -> None:
    if not find_ortools():
        raise InputError("CP-SAT needs OR-Tools: pip install ortools")


def source_file(spec: str) -> Path | None:
    """The file that defines a user's algorithm."""
    where = spec.rpartition(":")[0]
    file = _load(where).__file__ if where else None
    return Path(file) if file else None


def _load(where: str) -> ModuleType:
    if Path(f"{where}.py").is_file():  # a module in the current folder
        where += ".py"
    try:
        if not where.endswith(".py"):
            return import_module(where)
        path = Path(where).resolve()
        name = f"fjsp_user_{hashlib.sha256(bytes(path) + path.read_bytes()).hexdigest()[:12]}"
        if name not in sys.modules:
            spec = importlib.util.spec_from_file_location(name, path)
            assert spec and spec.loader
            sys.path.append(str(path.parent))  # for the file's own helper modules
            sys.modules[name] = importlib.util.module_from_spec(spec)
            try:
                spec.loader.exec_module(sys.modules[name])
            except Exception:
                del sys.modules[name]
                raise
        return sys.modules[name]
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {f.lineno}" for f in frames if f.filename.endswith(Path(where).name)]
        raise InputError(
            f"{where}{''.join(lines[-1:])}: cannot be loaded: {type(error).__name__}: {error}"
        ) from None
