"""Finds an algorithm's best settings on some instances. Start at `tune`.

This module makes the runs. `proposals` chooses the settings to try, and `racing` how many runs
each of them gets.

A *heat* is one instance with one seed. Heats are numbered from 0 and take the instances in turn.
"""

import math
import random
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NotRequired, TypedDict

import optuna

from fjsp.errors import InputError, printable
from fjsp.experiment.global_random import seeded_global_generators
from fjsp.experiment.progress import Progress
from fjsp.experiment.proposals import Proposer
from fjsp.experiment.racing import Race
from fjsp.experiment.ranges import Ranges, settings_in_words
from fjsp.experiment.run_cache import Finished, RunCache
from fjsp.experiment.study import Settings
from fjsp.problem.instance import Instance
from fjsp.registry import label, resolve, users_source_file
from fjsp.solver.parameters import Parameters, argument_defaults
from fjsp.solver.run import Run, stream, with_parameters


class Failure(TypedDict):
    """Settings that lost a tuning because a run with them raised an error."""

    settings: Settings
    instance: str
    tin: int
    error: str  # as in "mine.py, line 23: ZeroDivisionError: division by zero"


class TuningOutcome(TypedDict):
    """What a tuning found, as its records state it."""

    winner: Settings  # the tuned settings, and any minimum that was lowered to one of them
    tried: int  # different settings
    spent: int  # runs
    optuna: str  # its version
    failures: NotRequired[list[Failure]]  # left out if there were none


def tune(
    spec: str,
    start: Mapping[str, Any],
    spans: Ranges,
    instances: Sequence[tuple[Instance, int]],
    runs: int,
    seed: int,
    *,
    name: str | None = None,
    cache: RunCache | None = None,
) -> TuningOutcome:
    """Race settings of an algorithm, and return those with the lowest geometric mean makespan.

    Parameters
    ----------
    spec : str
        The algorithm: a name such as "S5", or "FILE.py:NAME".
    start : mapping
        Settings that replace its defaults. Together these are its own settings, which are tried
        first where they are in range.
    spans : dict
        The range of each setting to tune.
    instances : sequence of (Instance, int)
        Where to tune, each with its TIN. The winner has run on them all.
    runs : int
        How many runs the tuning may make. It makes fewer if no settings are left to try.
    seed : int
        The seed of the proposals and of the runs.
    name : str, optional
        What messages call the algorithm, by default the name in `spec`.
    cache : RunCache, optional
        It keeps each run, and supplies those that it has. So a tuning can be repeated or resumed
        without searching again.

    Returns
    -------
    TuningOutcome
        The winner, what it cost, and the settings that failed.

    Raises
    ------
    InputError
        If the algorithm fails with its own settings, or with all that were tried.
    """
    name = name or label(spec)
    untuned = asdict(Parameters()) | argument_defaults(resolve(spec)) | dict(start)
    # Shuffled, since a list often has its small instances first, and most trials see only a few.
    shuffled = random.Random(seed).sample(list(instances), len(instances))

    with Progress(f"Tuning {name}", total=runs) as progress:
        runner = _HeatRunner(spec, start, shuffled, seed, progress, cache)

        def run_heat(settings: Settings, heat: int) -> float | None:
            cost = runner.run(settings, heat)
            are_untuned = settings.items() <= untuned.items()  # each has its untuned value
            if cost is None and are_untuned:
                failure = _in_words(runner.failures[-1])
                raise InputError(f"cannot tune {name}, since its own settings fail: {failure}")
            return cost

        race = Race(run_heat, len(instances), runs, seed)
        winner = race.find_winner(Proposer(spans, untuned, seed))

    if winner is None:
        raise InputError(
            f"cannot tune {name}, since all {len(race.trials)} settings that were tried fail. "
            f"The first was {_in_words(runner.failures[0])}"
        )
    outcome = TuningOutcome(
        winner=winner.settings, tried=len(race.trials), spent=race.spent, optuna=optuna.__version__
    )
    if runner.failures:
        outcome["failures"] = runner.failures
    return outcome


class _HeatRunner:
    """Makes the runs of one tuning, and keeps a list of those that fail."""

    def __init__(
        self,
        spec: str,
        start: Mapping[str, Any],
        instances: Sequence[tuple[Instance, int]],
        seed: int,
        progress: Progress,
        cache: RunCache | None,
    ) -> None:
        self.failures: list[Failure] = []
        self._spec = spec
        self._algorithm = resolve(spec)
        self._start = start
        self._instances = instances
        self._seed = seed
        self._progress = progress
        self._cache = cache

    def run(self, settings: Settings, heat: int) -> float | None:
        """Return the logarithm of a run's makespan, or None if the algorithm raises an error.

        On that scale, a percent counts the same on every instance.
        """
        round_number, position = divmod(heat, len(self._instances))
        instance, tin = self._instances[position]
        # A study's runs pass the bare label here, and no label has a space. So the winner
        # is never judged on the seeds on which it was tuned.
        run_seed = stream(self._seed, instance, f"tuning {label(self._spec)}", tin, round_number)
        series = {"tuning": self._seed, "start": dict(self._start)}
        place = [settings, run_seed, instance.decimals]  # the seed is a hash of instance and TIN

        finished = self._cache.get(series, place) if self._cache else None
        if finished:
            self._progress.skip(1)
        else:
            makespan = self._search(settings, instance, tin, run_seed)
            if makespan is None:
                return None  # this is not kept, since its cause may pass, as a lack of memory does
            finished = Finished(makespan)
            if self._cache:
                self._cache.add(series, place, finished)
        return math.log(max(finished.result, 1))  # a makespan of 0 has no logarithm

    def _search(
        self, settings: Settings, instance: Instance, tin: int, run_seed: int
    ) -> int | None:
        """Return a run's makespan in ticks, or note its failure and return None."""
        algorithm = with_parameters(self._algorithm, **{**self._start, **settings})
        with seeded_global_generators(self._spec, run_seed):
            run = Run(instance, run_seed, tin)
            try:
                with self._progress.following(run, size=1):
                    run.search(algorithm)
            except (Exception, SystemExit) as error:
                if _stems_from_ctrl_c(error):
                    raise KeyboardInterrupt from None
                cause = _describe_error(error, users_source_file(self._spec))
                failure = Failure(settings=settings, instance=instance.name, tin=tin, error=cause)
                self.failures.append(failure)
                return None
        if run.budget.interrupted:  # the algorithm caught Ctrl-C, and cut the run short
            raise KeyboardInterrupt
        return int(run.best.makespan)


def _stems_from_ctrl_c(error: BaseException | None) -> bool:
    """Tell whether an error is Ctrl-C in disguise, as Numba turns it into a SystemError."""
    while error is not None:
        if isinstance(error, KeyboardInterrupt):
            return True
        error = error.__context__ or error.__cause__
    return False


def _describe_error(error: BaseException, users_file: Path | None) -> str:
    """Return an error's type and message, after the last line of the user's file that it passed."""
    place = ""
    for frame in traceback.extract_tb(error.__traceback__):
        if users_file and Path(frame.filename) == users_file:
            place = f"{users_file.name}, line {frame.lineno}: "
    message = " ".join(str(error).split())
    return printable(f"{place}{type(error).__name__}: {message}".removesuffix(": "))


def _in_words(failure: Failure) -> str:
    settings = settings_in_words(failure["settings"])
    return f"{settings} on {failure['instance']} at a TIN of {failure['tin']}: {failure['error']}"
