"""What the solver would give under any reading, learnt from the simulations."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.neural_network import MLPRegressor

from fjsp.analysis.indexes import RUNS, with_success
from fjsp.replication.inference.simulation import MEASURES
from fjsp.replication.inference.space import Space
from fjsp.solver.parameters import PAPER

NETS = 4  # per algorithm; each leaves out a quarter of the runs, on which its errors are measured
NODES = 5  # TINs per instance at which the nets are asked; the others are interpolated
UNITS = np.array([0.25, 0.1, 0.3])  # of the measures, so that their noise weighs about alike
FIRST_WAVE = 0.2  # its weight in the tails: most of its readings are far from any that fit
LEVELS = 40  # makespans above the optimum that are told apart


class Emulator:
    """Small neural nets give each algorithm's mean log makespan, diversity and convergence. A
    logistic regression turns these into the chance of reaching each makespan."""

    def __init__(
        self,
        space: Space,
        table: pd.DataFrame,
        grid: Mapping[str, Sequence[int]],
        optima: Mapping[str, float],
    ) -> None:
        """`table` has the simulations, and `grid` the TINs to predict on each instance."""
        self.space, self.optima = space, dict(optima)
        self.grid = {name: np.array(tins) for name, tins in grid.items()}
        self.nets: dict[str, list[MLPRegressor]] = {}
        self.tails: dict[tuple[str, str], np.ndarray] = {}
        self.noise: dict[str, np.ndarray] = {}
        readings, folds = space.readings(table), np.arange(len(table)) % NETS
        points = self._points(table["instance"].to_numpy(), table["tin"].to_numpy())
        weights = np.where(table.get("wave", np.ones(len(table))) == 1, FIRST_WAVE, 1)
        for algorithm in PAPER:
            x = np.hstack([space.features(readings, algorithm), points])
            y = np.array(table[[f"{algorithm}_{measure}" for measure in MEASURES]], float)
            y[:, 0] = np.log(y[:, 0] / table["instance"].map(optima))
            known, unseen = ~np.isnan(y).any(axis=1), np.zeros_like(y)
            self.nets[algorithm] = []
            for fold in range(NETS):
                net = _train(x[known & (folds != fold)], y[known & (folds != fold)] / UNITS, fold)
                unseen[folds == fold] = net.predict(x[folds == fold]) * UNITS
                self.nets[algorithm].append(net)
            self.noise[algorithm] = (y - unseen)[known].std(axis=0)
            for instance, optimum in optima.items():
                own = (table["instance"] == instance).to_numpy()
                makespans = table[f"{algorithm}_makespan"].to_numpy()[own]
                self.tails[algorithm, instance] = _fit_tail(
                    unseen[own], makespans, optimum, weights[own]
                )

    def _points(self, instances: np.ndarray, tins: np.ndarray) -> np.ndarray:
        columns = [*(instances == name for name in self.grid), np.log(tins / 70_000) / 1.3]
        return np.array(columns, np.float32).T

    def predict(self, readings: np.ndarray, instances: Sequence[str] | None = None) -> "Prediction":
        means = {}
        features = {algorithm: self.space.features(readings, algorithm) for algorithm in PAPER}
        for instance in self.grid if instances is None else instances:
            tins = np.log(self.grid[instance])
            nodes = np.linspace(tins[0], tins[-1], NODES)
            weights = np.array([np.interp(tins, nodes, one) for one in np.eye(NODES)]).T
            points = np.tile(
                self._points(np.full(NODES, instance), np.exp(nodes)), (len(readings), 1)
            )
            for algorithm, nets in self.nets.items():
                x = np.hstack([features[algorithm].repeat(NODES, axis=0), points])
                y = np.mean([net.predict(x) for net in nets], axis=0) * UNITS
                means[algorithm, instance] = weights @ y.reshape(len(readings), NODES, -1)
        return Prediction(self, means)

    def runs(
        self, reading: np.ndarray, rng: np.random.Generator, count: int = RUNS
    ) -> pd.DataFrame:
        """A made-up experiment under one reading, which the ledger's rules can judge."""
        prediction, frames = self.predict(reading[None]), []
        for algorithm, instance in prediction.means:
            tins, levels = self.grid[instance], self.optima[instance] + np.arange(LEVELS)
            below = [prediction.chance(algorithm, instance, level)[0] for level in levels]
            draws = rng.random((len(tins), count))
            steps = (np.maximum.accumulate(below)[..., None] < draws).sum(axis=0)
            means = prediction.means[algorithm, instance][0].repeat(count, axis=0)
            values = rng.normal(means, self.noise[algorithm]).clip(0, 1)
            frames.append(
                pd.DataFrame(
                    {"instance": instance, "algorithm": algorithm, "tin": tins.repeat(count)}
                    | {"run": np.tile(np.arange(count) + 1, len(tins))}
                    | {"makespan": levels[0] + steps.ravel()}
                    | {"diversity": values[:, 1], "convergence": values[:, 2]}
                )
            )
        return with_success(pd.concat(frames, ignore_index=True), self.optima)


@dataclass
class Prediction:
    emulator: Emulator
    means: dict[tuple[str, str], np.ndarray]  # by algorithm and instance: [reading, TIN, measure]

    def mean(self, algorithm: str, instance: str, measure: str) -> np.ndarray:
        """By [reading, TIN]. Makespans are logs of their ratio to the optimum."""
        return self.means[algorithm, instance][..., MEASURES.index(measure)]

    def chance(
        self, algorithm: str, instance: str, makespan: float, shift: float = 0
    ) -> np.ndarray:
        """That one run reaches this makespan, by [reading, TIN]; `shift` adds to its log odds."""
        optimum = self.emulator.optima[instance]
        terms = _tail_terms(self.means[algorithm, instance], np.array(makespan), optimum)
        odds = terms @ self.emulator.tails[algorithm, instance] + shift
        return expit(odds) * (makespan >= optimum)


def _train(x: np.ndarray, y: np.ndarray, seed: int) -> MLPRegressor:
    # Chosen by the error on left-out simulations, among five settings and boosted trees.
    net = MLPRegressor(hidden_layer_sizes=(48, 48), activation="tanh", alpha=0.3, random_state=seed)
    net.set_params(batch_size=min(128, len(x)), learning_rate_init=0.004)
    net.set_params(max_iter=100, n_iter_no_change=100)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the number of passes is fixed
        net.fit(x, y.astype(np.float32))
    return net


def _tail_terms(means: np.ndarray, makespan: np.ndarray, optimum: float) -> np.ndarray:
    """The last two steps to the optimum have terms of their own, since they are the hardest.

    Diversity and convergence set the slope, since runs that get stuck early end further apart.
    """
    mean, (diversity, late) = means[..., 0], np.moveaxis(means[..., 1:].clip(0, 1) - 0.5, -1, 0)
    z = 10 * (np.log((makespan + 0.5) / optimum) - mean)
    terms = [
        z,
        z * mean.clip(0, 0.8),
        np.tanh(z),
        np.minimum(z, 0) ** 2 / 3,
        z * diversity,
        z * late,
    ]
    terms += [diversity, late, makespan == optimum, makespan == optimum + 1, np.ones_like(z)]
    return np.stack(np.broadcast_arrays(*terms), axis=-1)


def _fit_tail(
    means: np.ndarray, makespans: np.ndarray, optimum: float, weights: np.ndarray
) -> np.ndarray:
    levels = optimum + np.arange(LEVELS // 2)
    terms, reached = _tail_terms(means[:, None], levels, optimum), makespans[:, None] <= levels
    model = LogisticRegression(C=10, fit_intercept=False, solver="newton-cholesky")
    model.fit(terms.reshape(reached.size, -1), reached.ravel(), weights.repeat(len(levels)))
    return model.coef_[0]
