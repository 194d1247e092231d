"""A yardstick: OR-Tools CP-SAT on the textbook model with machine loads. Needs `cpsat`."""

from collections.abc import Callable

import numpy as np
from ortools.sat.python import cp_model

from fjsp.errors import InputError
from fjsp.problem.instance import Instance
from fjsp.problem.schedule import Schedule, Slot
from fjsp.solver.budget import Finished
from fjsp.solver.population import Population, checked
from fjsp.solver.run import Run

# Processing times. Beyond this many, the loads slow the search: see benchmarks/cpsat_loads.py.
MOST_WITH_LOADS = 1000
# Fitted by benchmarks/tune_cpsat.py. By default, seconds can pass before the search begins.
FOR_LARGE = {"cp_model_probing_level": 0, "symmetry_level": 0}


def is_large(instance: Instance) -> bool:
    return sum(map(len, instance.operations)) > MOST_WITH_LOADS


class CPSAT:
    """One step that takes the whole time limit. Each schedule it finds counts as an individual."""

    def __init__(self, run: Run) -> None:
        if not run.budget.time_limit:
            raise InputError("CP-SAT counts no individuals, so it needs a time limit")
        self.run: Run = run
        self.limit: float = run.budget.time_limit
        self.populations: list[Population] = []

    def step(self) -> None:
        run = self.run
        model, schedule_of = build_model(run.instance)

        class Watcher(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                found = checked(run.shop, _chromosome(schedule_of(self.value)))
                run.budget.count(found, 1, found.makespan)

        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(self.limit - run.budget.seconds, 0)
        solver.parameters.num_workers = run.workers
        solver.parameters.random_seed = int(run.rng.integers(2**31))
        if is_large(run.instance):
            for name, value in FOR_LARGE.items():
                setattr(solver.parameters, name, value)
        solver.solve(model, Watcher())
        run.budget.finish_at(solver.best_objective_bound)
        raise Finished


def _chromosome(schedule: Schedule) -> np.ndarray:
    """It decodes to this schedule, or to one with operations moved earlier."""
    instance, slots = schedule.instance, schedule.slots
    machines = [
        options.index((slot.machine, slot.end - slot.start))
        for options, slot in zip(instance.operations, slots, strict=True)
    ]
    jobs = np.repeat(range(len(instance.jobs)), [len(job) for job in instance.jobs])
    return np.append(machines, jobs[sorted(range(len(slots)), key=lambda i: slots[i][1:])])


def build_model(instance: Instance) -> tuple[cp_model.CpModel, Callable[[Callable], Schedule]]:
    """The model, and a function from a solution's `value` method to its schedule."""
    model = cp_model.CpModel()
    horizon = sum(max(t for _, t in options) for options in instance.operations)
    makespan = model.new_int_var(0, horizon, "")
    queues: list[list[cp_model.IntervalVar]] = [[] for _ in instance.machine_labels]
    loads: list[list[cp_model.LinearExprT]] = [[] for _ in instance.machine_labels]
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
                loads[machine].append(t * pick)
                model.add(length == t).only_enforce_if(pick)
            model.add_exactly_one(picks)
            model.add(start >= ready)
            variables.append((start, end, picks))
            ready = end
        model.add(makespan >= ready)
    large = is_large(instance)
    for queue, load in zip(queues, loads, strict=True):
        model.add_no_overlap(queue)
        if not large:
            model.add(sum(load) <= makespan)  # implied, but it gives the solver a linear relaxation
    model.minimize(makespan)

    def schedule_of(value: Callable) -> Schedule:
        slots = (
            Slot(options[[value(pick) for pick in picks].index(1)][0], value(start), value(end))
            for options, (start, end, picks) in zip(instance.operations, variables, strict=True)
        )
        return Schedule(instance, tuple(slots))

    return model, schedule_of
