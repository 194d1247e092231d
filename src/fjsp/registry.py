"""Finds an algorithm by its *spec*: the text that names it in a command or a config.

A spec is a built-in name such as "S5" or "PSO", or a user's "FILE.py:NAME" or "MODULE:NAME".

S1 to S7 are the paper's algorithms, which `PAPER` lists. The *extensions* are those that we added.
CP-SAT is the exact solver of the optional library OR-Tools.
"""

import importlib.util
import os
import subprocess
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from fjsp.errors import InputError
from fjsp.solver.parameters import PAPER, refuse_plain_search
from fjsp.users_code import import_users_code

if TYPE_CHECKING:
    from fjsp.solver.run import Algorithm

CPSAT = "CP-SAT"
_EXTENSIONS = {
    "S8": "fjsp.extensions.steered:S8",
    "S9": "fjsp.extensions.memetic:S9",
    CPSAT: "fjsp.extensions.cpsat:CPSAT",
}
BUILT_IN = (*PAPER, *_EXTENSIONS)  # no algorithm of a user's may take one of these names
# Particle swarm, artificial bee colony, differential evolution and the hill-climber. These names
# are only short for a spec, so a user's algorithm may also be called PSO.
ALIASES = {
    "PSO": "fjsp.extensions.swarm:PSO",
    "ABC": "fjsp.extensions.bees:ABC",
    "DE": "fjsp.extensions.differential:DE",
    "Climber": "fjsp.extensions.climber:Climber",
}


def uses_table_2(spec: str) -> bool:
    """Tell whether an algorithm may use the paper's settings. Some of ours are known not to."""
    return spec.upper() not in ("S9", CPSAT) and expand_alias(spec) not in ALIASES.values()


def expand_alias(spec: str) -> str:
    """Return the MODULE:NAME that one of the `ALIASES` stands for, and any other spec as it is."""
    targets = {alias.upper(): target for alias, target in ALIASES.items()}
    return targets.get(spec.upper(), spec)


def is_our_extension(spec: str) -> bool:
    """Tell whether a spec names a module of `fjsp.extensions`."""
    return spec.startswith("fjsp.extensions.")


def is_users(spec: str) -> bool:
    """Tell whether a spec names an algorithm of the user's, and none of ours."""
    return ":" in spec and not spec.startswith("fjsp.")


def label(spec: str) -> str:
    """Return an algorithm's name in records and figures: its spec without file or module."""
    if spec.upper() in BUILT_IN:
        return spec.upper()
    return expand_alias(spec).rpartition(":")[2]


def resolve(spec: str) -> "Algorithm":
    """Import and return the algorithm that a spec names, or raise an InputError."""
    name = label(spec)
    source = expand_alias(spec).rpartition(":")[0]  # the FILE.py or MODULE, if there is one
    if not source:
        return _built_in(name, spec)
    algorithm = getattr(import_users_code(source), name, None)
    if not callable(algorithm):
        raise InputError(f"{source}: defines no algorithm named {name!r}")
    refuse_plain_search(algorithm)
    return algorithm


def _built_in(name: str, spec: str) -> "Algorithm":
    """Import the built-in algorithm of this name. `spec` is what the user typed, for the error."""
    if name in PAPER:
        from fjsp.solver.algorithms import ALGORITHMS  # here, since it loads compiled code

        return ALGORITHMS[name]
    if name not in _EXTENSIONS:
        raise InputError(
            f"unknown algorithm {spec!r}: use S1 to S9, PSO, ABC, DE, Climber, CP-SAT, "
            "FILE.py:NAME or MODULE:NAME"
        )
    if name == CPSAT:
        require_ortools()
    module, attribute = _EXTENSIONS[name].split(":")
    return getattr(import_module(module), attribute)


def find_ortools() -> bool:
    """Tell whether OR-Tools can be imported. Under a checkout's ./run, install it if it is not."""
    run_script = os.environ.get("FJSP_RUN")  # ./run names itself here
    if run_script and not importlib.util.find_spec("ortools"):
        # ./run installs the extra before it runs a command, so any quick command will do.
        install = [run_script, "--with", "cpsat", "fjsp", "--version"]
        subprocess.run(install, stdout=subprocess.DEVNULL)
        importlib.invalidate_caches()
    return bool(importlib.util.find_spec("ortools"))


def require_ortools() -> None:
    """Raise an InputError if OR-Tools, which CP-SAT needs, cannot be had."""
    if not find_ortools():
        raise InputError("CP-SAT needs OR-Tools: pip install ortools")


def users_source_file(spec: str) -> Path | None:
    """Return the file that defines a user's algorithm, or None for an algorithm of ours."""
    if not is_users(spec):
        return None
    source = spec.rpartition(":")[0]
    file = source if source.endswith(".py") else import_users_code(source).__file__
    return Path(file).resolve() if file else None
