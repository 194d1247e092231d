"""The tables that test the fits. Each is stored in data/inference, such as fit_recovery.csv.

papers.py makes the fits, and explains their names. One more name is used here: `none` stands for
readings that were drawn evenly, with no fit at all. Arrays of readings are by [reading, setting].

A fit's *evidence* is the log of the mean likelihood over all readings that the text allows.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from fjsp.analysis.indexes import RUNS
from fjsp.replication import agreement_scores
from fjsp.replication.claim_checks import Check, describe
from fjsp.replication.claims import Claim, judge, ledger
from fjsp.replication.inference.choice import expected_points
from fjsp.replication.inference.emulator import Emulator, Prediction
from fjsp.replication.inference.likelihood import log_likelihoods, observations, with_floor
from fjsp.replication.inference.simulation import MEASURES
from fjsp.replication.inference.summaries import likeliest
from fjsp.solver.parameters import Parameters

PRIOR_READINGS = 4096  # drawn evenly, to estimate each value's chance before any fit
EVEN_READINGS_PER_FITTED = 3  # in the search for readings that explain two observations at once
JUDGED_RUNS = 5 * RUNS  # at each TIN; as many as the literal reading is judged on


def samples(fits: pd.DataFrame, emulator: Emulator, seed: int) -> dict[str, np.ndarray]:
    """Return each fit's readings by its name, and under `none` as many that were drawn evenly.

    `fits` joins the tables of `papers.fit_paper` for `paper`, `without-K2` and so on. The readings
    are shuffled, so that the first few are a fair sample too.
    """
    rng = np.random.default_rng(seed)
    readings = {}
    for name, fit_rows in fits.groupby("fit"):
        readings[str(name)] = rng.permutation(emulator.space.readings(fit_rows))
    readings["none"] = emulator.space.sample(len(readings["paper"]), rng)
    return readings


def recovery(fits: pd.DataFrame, emulator: Emulator) -> pd.DataFrame:
    """Tabulate each fit's evidence, and how well it finds the true reading if that is known.

    `fits` joins tables of `papers.fit_paper`. A fit without a true reading gets one row, and the
    others a row for each setting. `before` and `after` are the chance of the true value before and
    after the fit, and `covered` says whether it is among the likeliest values that make up 90%.
    """
    space = emulator.space
    prior = space.table(space.sample(PRIOR_READINGS, np.random.default_rng(0)))
    rows = []
    for name, fit_rows in fits.groupby("fit", sort=False):
        about_fit = {
            "fit": name,
            "evidence": fit_rows["evidence"].iloc[0],
            "best_score": fit_rows["score"].max(),
        }
        true_row = fit_rows[fit_rows["true"]]
        sampled_rows = fit_rows[~fit_rows["true"]]
        if true_row.empty:
            rows.append(about_fit)
            continue
        for setting in space.names:
            true_value = true_row[setting].item()
            shares = sampled_rows[setting].value_counts(normalize=True)
            about_setting = {
                "setting": setting,
                "true": str(true_value),
                "before": (prior[setting] == true_value).mean(),
                "after": shares.get(true_value, 0),
                "covered": bool(likeliest(shares).get(true_value, False)),
            }
            rows.append(about_fit | about_setting)
    return pd.DataFrame(rows)


def predictions(
    readings: Mapping[str, np.ndarray], emulator: Emulator, claims: Sequence[Claim]
) -> pd.DataFrame:
    """Tabulate each observation's likelihood, averaged over the readings of a fit.

    `readings` is the result of `samples`. The column `unfitted` is for no fit, `held_out` for the
    fit that did not see the observation's instance, and `fitted` for the fit to the whole paper.
    """
    tables = []
    for instance in emulator.grid:
        checks = []
        rows = []
        for claim in claims:
            for check in observations([claim], [instance]):
                checks.append(check)
                rows.append({"instance": instance, "id": claim["id"], "paper": describe(check)})
        table = pd.DataFrame(rows)

        fit_by_column = {"unfitted": "none", "held_out": f"without-{instance}", "fitted": "paper"}
        for column, fit_name in fit_by_column.items():
            prediction = emulator.predict(readings[fit_name], [instance])
            table[column] = np.exp(log_likelihoods(prediction, checks)).mean(axis=0)
        tables.append(table)
    return pd.concat(tables)


def conflicts(
    readings: Mapping[str, np.ndarray], emulator: Emulator, claims: Sequence[Claim], seed: int
) -> pd.DataFrame:
    """Find each observation's `rival`: the one that is hardest to explain with the same reading.

    `alone` is the observation's chance under the reading that suits it best. `together` is the
    best chance of both under one reading, as a share of the product of their chances alone. So 1
    means no conflict. It tries the `readings` that `samples` gave, and more drawn evenly.
    """
    fitted = np.concatenate(list(readings.values()))
    rng = np.random.default_rng([seed, 1])  # another stream than that of `samples`
    even = emulator.space.sample(EVEN_READINGS_PER_FITTED * len(fitted), rng)
    prediction = emulator.predict(np.concatenate([fitted, even]))
    checks = observations(claims, emulator.grid)
    chances = _chances_of_agreeing(prediction, checks)

    best_alone = chances.max(axis=0)  # [check]
    # Under one reading two checks are independent, so the chance of both is their product.
    best_of_pair = [(column[:, None] * chances).max(axis=0) for column in chances.T]
    together = np.array(best_of_pair) / np.outer(best_alone, best_alone)  # [check, other check]
    # A check with itself gives 1, the most possible, so the diagonal does not hide a rival.
    descriptions = np.array([describe(check) for check in checks])
    return pd.DataFrame(
        {
            "paper": descriptions,
            "alone": best_alone,
            "rival": descriptions[together.argmin(axis=1)],
            "together": together.min(axis=1),
        }
    )


def _chances_of_agreeing(prediction: Prediction, checks: Sequence[Check]) -> np.ndarray:
    """Return the chance that an experiment agrees with each check, by [reading, check].

    For a makespan point it is the chance of coming near what the paper reports. The other checks
    get their likelihood.
    """
    chances = np.exp(log_likelihoods(prediction, checks))
    for column, check in enumerate(checks):
        if "makespan" in check:
            chances[:, column] = with_floor(expected_points(prediction, [check]))
    return chances


def verdicts(
    name: str, readings: np.ndarray, emulator: Emulator, claims: Sequence[Claim], seed: int
) -> pd.DataFrame:
    """Judge the claims on an emulated experiment under each reading of the fit of this name.

    There is a row for each reading and claim. A fit that leaves an instance out is judged on that
    instance alone. The others also get the experiment's agreement scores.
    """
    rng = np.random.default_rng(seed)
    is_held_out = name.startswith("without-")
    instances = {name.removeprefix("without-")} if is_held_out else set(emulator.grid)
    judged_claims = _claims_about(instances, claims)

    tables = []
    for number, reading in enumerate(readings, start=1):
        runs = emulator.draw_runs(reading, rng, JUDGED_RUNS)
        table = ledger(judge(runs, judged_claims), judged_claims)
        table = table[["id", "verdict", "holding", "failing", "checks"]]
        table = table.assign(fit=name, reading=number)
        if not is_held_out:
            single_experiment = runs[runs["run"] <= RUNS]
            table = table.assign(**agreement_scores.measures(single_experiment, judged_claims))
        tables.append(table)
    return pd.concat(tables)


def _claims_about(instances: set[str], claims: Sequence[Claim]) -> list[Claim]:
    """Keep the checks that need no other instances than these, and the claims that have any."""
    kept_claims: list[Claim] = []
    for claim in claims:
        checks = [check for check in claim["checks"] if set(check["instance"].split()) <= instances]
        if checks:
            kept_claims.append({**claim, "checks": checks})
    return kept_claims


def accuracy(emulator: Emulator, literal: pd.DataFrame) -> pd.DataFrame:
    """Set the emulator's predictions beside the `literal` reading's runs, which it has not seen.

    There is a row for each algorithm, instance and measure, averaged over the TINs. Makespans are
    log ratios to the optimum. The measure `near` is the share of runs within 1 of the optimum.
    """
    # The defaults of `Parameters` are the literal reading.
    literal_reading = emulator.space.readings(pd.DataFrame([asdict(Parameters())]))
    prediction = emulator.predict(literal_reading)
    rows = []
    for algorithm, instance in prediction.means:
        optimum = emulator.optima[instance]
        emulated = {name: prediction.mean(algorithm, instance, name) for name in MEASURES}
        emulated["near"] = prediction.chance(algorithm, instance, optimum + 1)

        runs = literal[(literal["algorithm"] == algorithm) & (literal["instance"] == instance)]
        makespans = runs["makespan"]
        runs = runs.assign(makespan=np.log(makespans / optimum), near=makespans <= optimum + 1)
        real = runs.groupby("tin")[list(emulated)].mean().reindex(emulator.grid[instance])

        for measure, by_tin in emulated.items():
            rows.append((algorithm, instance, measure, real[measure].mean(), by_tin.mean()))
    return pd.DataFrame(rows, columns=["algorithm", "instance", "measure", "real", "emulated"])
