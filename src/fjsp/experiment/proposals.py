"""Proposes the settings that a tuning tries, each once, with Optuna's TPE sampler.

TPE, the tree-structured Parzen estimator, draws new settings near those that did well. A *span* is
one setting's range: an interval, or a list of choices.
"""

import math
import random
import warnings
from collections.abc import Mapping
from typing import Any

import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)

from fjsp.experiment import ranges
from fjsp.experiment.ranges import Range, Ranges
from fjsp.experiment.study import Settings

MOST_RANDOM_DRAWS = 10_000  # if so many give no new settings, none are left

# Settings as Optuna has them. A choice is given by its position, since it may itself be a list.
Point = dict[str, Any]


class Proposer:
    """Proposes settings within `spans`, and learns from their ratings where to look next.

    `untuned` has the values that the algorithm takes without tuning. Those in range are proposed
    first. Call `report` after each `propose`, since it rates the latest proposal.
    """

    def __init__(self, spans: Ranges, untuned: Mapping[str, Any], seed: int) -> None:
        self._spans = spans
        self._untuned = untuned
        self._distributions = {name: _distribution(span) for name, span in spans.items()}
        self._proposed: set[str] = set()  # by `repr`, since a set cannot hold a dict
        self._random = random.Random(seed)
        self._study = _new_optuna_study(seed)

        first_point = {
            name: span.index(untuned[name]) if isinstance(span, list) else untuned[name]
            for name, span in spans.items()
            if name in untuned and ranges.holds(span, untuned[name])
        }
        self._study.enqueue_trial(first_point)

    def propose(self) -> Settings | None:
        """Return settings that were not proposed before, or None if there are no more."""
        self._trial = self._study.ask(self._distributions)
        if not self._is_new(self._trial.params):  # TPE repeats itself, so draw at random instead
            self._study.tell(self._trial, state=optuna.trial.TrialState.FAIL)  # so it is ignored
            point = self._new_random_point()
            if point is None:
                return None
            self._study.enqueue_trial(point)
            self._trial = self._study.ask(self._distributions)
        settings = self._settings_at(self._trial.params)
        self._proposed.add(repr(settings))
        return settings

    def report(self, rating: float) -> None:
        """Learn how the last proposal did. Lower is better, and infinity stands for a failure."""
        self._study.tell(self._trial, rating)

    def _is_new(self, point: Point) -> bool:
        return repr(self._settings_at(point)) not in self._proposed

    def _new_random_point(self) -> Point | None:
        for _ in range(MOST_RANDOM_DRAWS):
            point = {name: self._draw_evenly(span) for name, span in self._spans.items()}
            if self._is_new(point):
                return point
        return None

    def _draw_evenly(self, span: Range) -> float:
        """Return a random number on an interval's scale, or a position in a list of choices."""
        if isinstance(span, list):
            return self._random.randrange(len(span))
        low = span["low"]
        high = span["high"]
        is_whole = isinstance(low, int)
        if not span.get("log") and is_whole:
            return self._random.randint(int(low), int(high))
        if not span.get("log"):
            return self._random.uniform(low, high)
        margin = 0.5 if is_whole else 0  # so that the two ends are rounded to as often as others
        value = math.exp(self._random.uniform(math.log(low - margin), math.log(high + margin)))
        return min(max(round(value) if is_whole else value, low), high)

    def _settings_at(self, point: Point) -> Settings:
        """Return the settings that a point stands for, as the algorithm gets them."""
        settings = {}
        for name, span in self._spans.items():
            if isinstance(span, list):
                settings[name] = span[point[name]]
            elif point[name] == self._untuned.get(name):
                settings[name] = self._untuned[name]  # with all its digits
            else:
                settings[name] = ranges.rounded(span, point[name])
        return ranges.with_minimums_lowered(settings, self._untuned)


def _distribution(span: Range) -> BaseDistribution:
    if isinstance(span, list):
        return CategoricalDistribution(range(len(span)))
    log = span.get("log", False)
    if isinstance(span["low"], int):
        return IntDistribution(span["low"], int(span["high"]), log=log)
    return FloatDistribution(span["low"], span["high"], log=log)


def _new_optuna_study(seed: int) -> optuna.Study:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
        sampler = optuna.samplers.TPESampler(seed=seed % 2**32, multivariate=True)
    return optuna.create_study(sampler=sampler)
