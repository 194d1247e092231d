"""What the solver would give under any reading, learnt from the simulations.

Arrays with a `measure` axis hold the three `MEASURES` in their order. The first of them is not the
makespan itself but the log of its ratio to the optimum, so that all instances share one scale.

The measures are makespan, diversity and convergence. *Diversity* is how much the individuals of a
population differ. *Convergence* is the share of a run that had passed when it found its best.
"""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor

from fjsp.analysis.indexes import RUNS, with_success
from fjsp.replication.inference.makespan_distribution import MakespanDistribution
from fjsp.replication.inference.simulation import MEASURES
from fjsp.replication.inference.space import Space
from fjsp.solver.parameters import PAPER

FOLDS = 4  # nets per algorithm; each leaves out one fold of the runs, which measures its errors
KNOTS = 5  # TINs per instance at which the nets are asked; the others are interpolated
MAKESPAN_LEVELS = 40  # makespans that an emulated run can have, counting up from the optimum

# The nets learn each measure in these units, so that the noise of all three weighs about alike.
MEASURE_UNITS = np.array([0.25, 0.1, 0.3])
# The simulated TINs have about this centre and standard deviation on a log scale.
TYPICAL_TIN = 70_000
LOG_TIN_SPREAD = 1.3
# The first wave counts less for the makespans' distribution. It is drawn evenly from all readings,
# so most of it is far from those that explain the paper.
FIRST_WAVE_WEIGHT = 0.2


class Emulator:
    """A fast stand-in for running S1 to S7. It is trained when it is made.

    For each algorithm, an ensemble of small neural nets predicts the mean of each measure. A
    logistic regression turns these means into the chance of reaching each makespan.

    Parameters
    ----------
    space
        The readings that it can be asked about.
    table
        The simulations to learn from, as in data/inference/simulations.csv.
    grid
        The TINs to predict on each instance, in rising order.
    optima
        Each instance's optimal makespan.
    """

    def __init__(
        self,
        space: Space,
        table: pd.DataFrame,
        grid: Mapping[str, Sequence[int]],
        optima: Mapping[str, float],
    ) -> None:
        self.space = space
        self.grid = {instance: np.array(tins) for instance, tins in grid.items()}
        self.optima = dict(optima)

        self.ensembles: dict[str, _Ensemble] = {}  # by algorithm
        # By algorithm and instance.
        self.distributions: dict[tuple[str, str], MakespanDistribution] = {}
        for algorithm in PAPER:
            out_of_fold_means = self._learn_means(table, algorithm)
            self._learn_distributions(table, algorithm, out_of_fold_means)

    def _learn_means(self, simulations: pd.DataFrame, algorithm: str) -> np.ndarray:
        """Train an algorithm's nets, and store them in `ensembles`.

        Return each run's means as predicted by the net that has not seen it, by [run, measure].
        """
        instances = simulations["instance"]
        setting_features = self.space.features(self.space.readings(simulations), algorithm)
        point_features = self._point_features(instances.to_numpy(), simulations["tin"].to_numpy())
        features = np.hstack([setting_features, point_features])

        outcomes = np.array(simulations[[f"{algorithm}_{name}" for name in MEASURES]], float)
        makespan_column = MEASURES.index("makespan")
        ratios_to_optimum = outcomes[:, makespan_column] / instances.map(self.optima)
        outcomes[:, makespan_column] = np.log(ratios_to_optimum)

        self.ensembles[algorithm], out_of_fold_means = _cross_validate(features, outcomes)
        return out_of_fold_means

    def _learn_distributions(
        self, simulations: pd.DataFrame, algorithm: str, out_of_fold_means: np.ndarray
    ) -> None:
        """Fit the distribution of an algorithm's makespans on each instance, into `distributions`.

        The means come from nets that have not seen the run, so the fit allows for their errors.
        """
        waves = simulations.get("wave", np.ones(len(simulations)))  # without it, all weigh alike
        weights = np.where(waves == 1, FIRST_WAVE_WEIGHT, 1)
        makespans = simulations[f"{algorithm}_makespan"].to_numpy()
        for instance, optimum in self.optima.items():
            rows = (simulations["instance"] == instance).to_numpy()
            self.distributions[algorithm, instance] = MakespanDistribution.fit(
                out_of_fold_means[rows], makespans[rows], optimum, weights[rows]
            )

    def _point_features(self, instances: np.ndarray, tins: np.ndarray) -> np.ndarray:
        """Encode pairs of instance and TIN as a neural net's input, by [pair, feature]."""
        one_hot_instances = [instances == name for name in self.grid]
        standardised_tins = np.log(tins / TYPICAL_TIN) / LOG_TIN_SPREAD
        return np.array([*one_hot_instances, standardised_tins], np.float32).T

    def predict(self, readings: np.ndarray, instances: Sequence[str] | None = None) -> "Prediction":
        """Predict the results of S1 to S7 under each reading, on these instances or else on all.

        The nets are asked at a few TINs, the knots. The grid's TINs are interpolated between them,
        linearly on a log scale.
        """
        if instances is None:
            instances = list(self.grid)
        setting_features = {name: self.space.features(readings, name) for name in PAPER}

        means = {}
        for instance in instances:
            log_tins = np.log(self.grid[instance])
            log_knots = np.linspace(log_tins[0], log_tins[-1], KNOTS)
            interpolation = _interpolation_matrix(log_tins, log_knots)
            knot_features = self._point_features(np.full(KNOTS, instance), np.exp(log_knots))
            # The nets get a row for each reading and knot, with a reading's knots in a block.
            point_features = np.tile(knot_features, (len(readings), 1))
            for algorithm, ensemble in self.ensembles.items():
                repeated_settings = setting_features[algorithm].repeat(KNOTS, axis=0)
                knot_means = ensemble.predict(np.hstack([repeated_settings, point_features]))
                knot_means = knot_means.reshape(len(readings), KNOTS, len(MEASURES))
                means[algorithm, instance] = interpolation @ knot_means
        return Prediction(self, means)

    def draw_runs(
        self, reading: np.ndarray, rng: np.random.Generator, count: int = RUNS
    ) -> pd.DataFrame:
        """Make up an experiment under one reading, with `count` runs at each TIN.

        The table has the columns of real runs, so that the claims' rules can judge it. Diversity
        and convergence are drawn from normal distributions around their predicted means.
        """
        prediction = self.predict(reading[None])  # an array of one reading, hence `means[0]` below
        tables = []
        for (algorithm, instance), means in prediction.means.items():
            tins = self.grid[instance]
            makespans = self._draw_makespans(prediction, algorithm, instance, count, rng)
            run_means = means[0].repeat(count, axis=0)  # [run, measure], TIN after TIN
            measured = rng.normal(run_means, self.ensembles[algorithm].noise).clip(0, 1)
            columns = {
                "instance": instance,
                "algorithm": algorithm,
                "tin": tins.repeat(count),
                "run": np.tile(np.arange(count) + 1, len(tins)),
                "makespan": makespans.ravel(),
                "diversity": measured[:, MEASURES.index("diversity")],
                "convergence": measured[:, MEASURES.index("convergence")],
            }
            tables.append(pd.DataFrame(columns))
        return with_success(pd.concat(tables, ignore_index=True), self.optima)

    def _draw_makespans(
        self,
        prediction: "Prediction",
        algorithm: str,
        instance: str,
        count: int,
        rng: np.random.Generator,
    ) -> np.ndarray:
        """Draw makespans by [TIN, run] under a single reading, by inverse transform sampling."""
        levels = self.optima[instance] + np.arange(MAKESPAN_LEVELS)
        chances = [prediction.chance(algorithm, instance, level)[0] for level in levels]
        # A distribution function must not fall, and the regression does not ensure that.
        cumulative = np.maximum.accumulate(chances)  # [level, TIN]
        uniform_draws = rng.random((len(self.grid[instance]), count))
        # A run misses each level whose chance is below its draw, and ends at the next one up.
        missed_levels = (cumulative[..., None] < uniform_draws).sum(axis=0)
        return levels[0] + missed_levels


@dataclass
class Prediction:
    """What the emulator expects under several readings, at the TINs of its grid."""

    emulator: Emulator
    means: dict[tuple[str, str], np.ndarray]  # by algorithm and instance: [reading, TIN, measure]

    def mean(self, algorithm: str, instance: str, measure: str) -> np.ndarray:
        """Return a measure's mean by [reading, TIN]. Makespans are log ratios to the optimum."""
        return self.means[algorithm, instance][..., MEASURES.index(measure)]

    def chance(
        self, algorithm: str, instance: str, makespan: float, log_odds_shift: float = 0
    ) -> np.ndarray:
        """Return the chance that one run ends at or below a makespan, by [reading, TIN].

        `log_odds_shift` is added to its log odds, to try out an error of the emulator.
        """
        distribution = self.emulator.distributions[algorithm, instance]
        return distribution.chance(self.means[algorithm, instance], makespan, log_odds_shift)


@dataclass(frozen=True)
class _Ensemble:
    """The nets of one algorithm."""

    nets: list[MLPRegressor]
    noise: np.ndarray  # by [measure]: the standard deviation of real runs around the prediction

    def predict(self, features: np.ndarray) -> np.ndarray:
        """Return the nets' average prediction, by [row of features, measure]."""
        return np.mean([net.predict(features) for net in self.nets], axis=0) * MEASURE_UNITS


def _cross_validate(features: np.ndarray, outcomes: np.ndarray) -> tuple[_Ensemble, np.ndarray]:
    """Train one net for each fold of a k-fold cross-validation, on the runs of the other folds.

    `features` is by [run, feature] and `outcomes` by [run, measure]. Return the nets, and each
    run's outcome as predicted by the net that has not seen it.
    """
    folds = np.arange(len(outcomes)) % FOLDS
    is_complete = ~np.isnan(outcomes).any(axis=1)
    out_of_fold_means = np.zeros_like(outcomes)
    nets = []
    for fold in range(FOLDS):
        is_left_out = folds == fold
        is_training = is_complete & ~is_left_out
        net = _train_net(features[is_training], outcomes[is_training] / MEASURE_UNITS, seed=fold)
        out_of_fold_means[is_left_out] = net.predict(features[is_left_out]) * MEASURE_UNITS
        nets.append(net)
    residuals = (outcomes - out_of_fold_means)[is_complete]
    return _Ensemble(nets, noise=residuals.std(axis=0)), out_of_fold_means


def _train_net(features: np.ndarray, outcomes: np.ndarray, seed: int) -> MLPRegressor:
    """Train one net to predict `outcomes` by [run, measure] from `features` by [run, feature]."""
    # These settings had the least error on left-out simulations, of five tried and boosted trees.
    passes = 100
    net = MLPRegressor(
        hidden_layer_sizes=(48, 48),
        activation="tanh",
        alpha=0.3,
        batch_size=min(128, len(features)),
        learning_rate_init=0.004,
        max_iter=passes,
        n_iter_no_change=passes,
        random_state=seed,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the number of passes is fixed
        net.fit(features, outcomes.astype(np.float32))
    return net


def _interpolation_matrix(points: np.ndarray, knots: np.ndarray) -> np.ndarray:
    """Return the weights, by [point, knot], that interpolate linearly between the knots' values."""
    # A knot's weights are what interpolation gives if it has the value 1 and all others have 0.
    unit_vectors = np.eye(len(knots))
    return np.array([np.interp(points, knots, unit_vector) for unit_vector in unit_vectors]).T
