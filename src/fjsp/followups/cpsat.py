"""OR-Tools CP-SAT on the textbook model, as a yardstick. Needs the `cpsat` extra."""

import time
from typing import NamedTuple

from ortools.sat.python import cp_model

from fjsp.instance import Instance
from fjsp.schedule import Schedule, Slot


class Outcome(NamedTuple):
    schedule: Schedule | None
    proven: bool
    history: list[tuple[float, int | float]]  # seconds, makespan
    seconds: float


def solve_cpsat(instance: Instance, time_limit: float, workers: int, seed: int = 0) -> Outcome:
    """Building the model is not timed."""
    model = cp_model.CpModel()
    horizon = sum(max(t for _, t in options) for options in instance.operations)
    makespan = model.new_int_var(0, horizon, "")
    queues: list[list[cp_model.IntervalVar]] = [[] for _ in instance.machine_labels]
    variables = []
    for job in instance.jobs:
        ready: cp_model.IntVar | int = 0
        for options in job:
            start, end = model.new_int_var(0, horizon, ""), model.new_int_var(0, horizon, "")
            times = cp_model.Domain.from_values([t for _, t in options])
            length = model.new_int_var_from_domain(times, "")
            model.new_interval_var(start, length, end, "")
            picks = [model.new_bool_var("") for _ in options]
            for (machine, t), pick in zip(options, picks, strict=True):
                queues[machine].append(
                    model.new_optional_fixed_size_interval_var(start, t, pick, "")
                )
                model.add(length == t).only_enforce_if(pick)
            model.add_exactly_one(picks)
            model.add(start >= ready)
            variables.append((start, end, picks))
            ready = end
        model.add(makespan >= ready)
    for queue in queues:
        model.add_no_overlap(queue)
    model.minimize(makespan)

    history: list[tuple[float, int | float]] = []

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            history.append((time.perf_counter() - began, instance.time(self.value(makespan))))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
    began = time.perf_counter()
    status = solver.solve(model, Watcher())
    seconds = time.perf_counter() - began
    if not history:
        return Outcome(None, False, history, seconds)
    slots = tuple(
        Slot(
            options[[solver.value(p) for p in picks].index(1)][0], *map(solver.value, (start, end))
        )
        for options, (start, end, picks) in zip(instance.operations, variables, strict=True)
    )
    return Outcome(Schedule(instance, slots), status == cp_model.OPTIMAL, history, seconds)
