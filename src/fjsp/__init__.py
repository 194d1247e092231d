"""Flexible job-shop scheduling with the algorithms and structures of Shi et al. (2018).

To solve an instance, start at `solve`. To understand the paper, read `plain.py`, which has all its
algorithms in one file. docs/reference.md lists the public names.

Each part of the package imports only from those above it:

problem
    Instances, schedules, a lower bound and a feasibility checker.
solver
    The paper's settings, and its algorithms S1 to S7, compiled.
plain
    The same algorithms in plain Python. The core ends here.
extensions
    Algorithms that are not in the paper: S8, S9, PSO, ABC, DE and CP-SAT.
files, locations, users_code
    Safe writing, where the project and the user's files are, and importing a user's algorithm.
formats, fonts
    Instances and schedules in text, JSON and spreadsheet files, and fonts for their names.
registry, gantt, solving
    An algorithm by its name, a chart of a schedule, and one run on one instance.
experiment
    Studies: configs, tuning, runs and their records.
analysis
    Indexes, statistics, plots and LaTeX, for any study.
replication
    This paper's claims and our verdicts, and the tables of the experiments that we added.
released
    Old names, so that programs written against earlier releases keep working.
cli, cli_arguments, launcher
    The `fjsp` command.

docs/glossary.md defines the terms.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from fjsp.errors import InputError, check_settings
from fjsp.formats.instances import read
from fjsp.problem.instance import Instance
from fjsp.released.imports import ReleasedModuleFinder
from fjsp.solver.parameters import Parameters

if TYPE_CHECKING:
    from fjsp.extensions.bees import ABC
    from fjsp.extensions.differential import DE
    from fjsp.extensions.swarm import PSO
    from fjsp.solver.ga import GA
    from fjsp.solver.iwo import IWO
    from fjsp.solver.population import Individual, Population
    from fjsp.solver.run import Run, Search, with_parameters
    from fjsp.solver.structures import mixed, multipopulation, multistage, parallel
    from fjsp.solving import Result, solve

sys.meta_path.insert(0, ReleasedModuleFinder())

__version__ = "0.3.0"
__all__ = [
    "ABC",
    "DE",
    "GA",
    "IWO",
    "PSO",
    "Individual",
    "InputError",
    "Instance",
    "Parameters",
    "Population",
    "Result",
    "Run",
    "Search",
    "check_settings",
    "mixed",
    "multipopulation",
    "multistage",
    "parallel",
    "read",
    "solve",
    "with_parameters",
]

# Importing the solver compiles or loads its kernels, so these names are imported on first use.
_MODULE_OF = {
    "ABC": "fjsp.extensions.bees",
    "DE": "fjsp.extensions.differential",
    "PSO": "fjsp.extensions.swarm",
    "GA": "fjsp.solver.ga",
    "IWO": "fjsp.solver.iwo",
    "Individual": "fjsp.solver.population",
    "Population": "fjsp.solver.population",
    "Run": "fjsp.solver.run",
    "Search": "fjsp.solver.run",
    "with_parameters": "fjsp.solver.run",
    "mixed": "fjsp.solver.structures",
    "multipopulation": "fjsp.solver.structures",
    "multistage": "fjsp.solver.structures",
    "parallel": "fjsp.solver.structures",
    "Result": "fjsp.solving",
    "solve": "fjsp.solving",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'fjsp' has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return __all__
