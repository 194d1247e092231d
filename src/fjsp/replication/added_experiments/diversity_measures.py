"""Repeats the paper's runs, and measures their final diversity in three more ways.

The paper's index H is the Hamming distance between whole chromosomes. We add that distance on each
half of the chromosome, and one on the decoded schedules. All four use the same sample.
"""

from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from fjsp.experiment.study import Study
from fjsp.registry import resolve
from fjsp.solver.decoding import decode_slots
from fjsp.solver.measures import convergence, diversity, hamming
from fjsp.solver.parameters import PAPER, Parameters
from fjsp.solver.run import Run, stream

RANDOM = "random population"
# Trials that should tell which operator keeps the operation half from settling.
CHANGES_OF_TRIAL: dict[str, dict[str, Any]] = {
    "S1 without crossover": {"crossover_probability": 0},
    "S1 without mutation": {"mutation_probability": 0},
}


def machine_half(genes: np.ndarray) -> float:
    """Return the mean Hamming distance between the rows' machine genes."""
    machine_genes, _ = np.hsplit(genes, 2)
    return hamming(machine_genes)


def operation_half(genes: np.ndarray) -> float:
    """Return the mean Hamming distance between the rows' operation genes."""
    _, operation_genes = np.hsplit(genes, 2)
    return hamming(operation_genes)


def schedule_distance(run: Run, genes: np.ndarray) -> float:
    """Return the share of operations that two rows' schedules place differently, over all pairs.

    An operation is placed differently if it has another machine, or follows another operation on
    it. So the distance is 0 exactly if the chromosomes give each machine the same sequence.
    """
    return hamming(np.array([_places(run, chromosome) for chromosome in genes]))


def _places(run: Run, chromosome: np.ndarray) -> list[int]:
    """Return a number for each operation that stands for its machine and its predecessor there."""
    slots = decode_slots(run.instance, chromosome, run.shop)
    machines_and_starts = [(slot.machine, slot.start) for slot in slots]
    in_sequence = sorted(range(len(slots)), key=lambda operation: machines_and_starts[operation])
    no_predecessor = len(slots)
    predecessors = [no_predecessor] * len(slots)
    for earlier, later in pairwise(in_sequence):
        if slots[earlier].machine == slots[later].machine:
            predecessors[later] = earlier
    places_per_machine = len(slots) + 1  # behind any operation, or behind none
    return [
        slot.machine * places_per_machine + predecessor
        for slot, predecessor in zip(slots, predecessors, strict=True)
    ]


def measure_runs(study: Study, instance_name: str, reading: str) -> pd.DataFrame:
    """Make the study's runs on one instance under a reading, and return a row for each.

    Beside S1 to S7, the column `algorithm` has the two trials of S1, and a random population.
    """
    problem = study.problems[instance_name]
    instance = problem.read(instance_name)
    parameters = Parameters.named(reading)
    # Each is a label, an algorithm, its settings and its TINs.
    plans = [(name, name, parameters, problem.tins) for name in PAPER]
    for label, changes in CHANGES_OF_TRIAL.items():
        plans.append((label, "S1", replace(parameters, **changes), problem.tins))
    plans.append((RANDOM, "S1", parameters, [parameters.ga_population]))  # its first generation

    rows = []
    for label, name, settings, tins in plans:
        for tin in tins:
            for number in range(1, study.runs + 1):
                seed = stream(study.seed, instance, name, tin, number)
                run = Run(instance, seed, tin, parameters=settings)
                row = {"reading": reading, "instance": instance_name, "algorithm": label}
                rows.append(row | {"tin": tin, "run": number} | _search_and_measure(run, name))
    return pd.DataFrame(rows)


def _search_and_measure(run: Run, name: str) -> dict[str, float]:
    populations = run.search(resolve(name))
    return {
        "makespan": run.best.makespan,
        "convergence": convergence(run),
        "diversity": diversity(run, populations),
        "machine_half": diversity(run, populations, machine_half),
        "operation_half": diversity(run, populations, operation_half),
        "schedules": diversity(run, populations, partial(schedule_distance, run)),
    }
