"""What the paper's text reports about a panel of Figures 4 to 11, each value beside ours.

`paper_marks` draws these pairs, and `captions` puts them into words. Both only describe. The
verdicts, which allow for chance, are those of `rules`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from fjsp.replication.claim_checks import Check, describe_tins, select_runs, why_tins_do_not_suit
from fjsp.replication.claims import all_checks, load_claims

NEVER = math.inf  # as the TIN at which a makespan is first reached
_INDEX_OF_MEASURE = {"makespan": "AVTIN", "diversity": "PDTIN", "convergence": "PCRTIN"}


class Arrival(NamedTuple):
    """The first TIN at which one of an algorithm's runs reaches a makespan."""

    algorithm: str
    makespan: int
    paper: float | None  # None if the paper says that it gets there, but not when
    ours: float
    is_tested: bool  # False if our TINs do not cover the paper's

    @property
    def agrees(self) -> bool:
        """Whether our TIN is the paper's. If the paper names none, any but `NEVER` will do."""
        return self.ours != NEVER if self.paper is None else self.ours == self.paper


class BestMakespan(NamedTuple):
    """An algorithm's best makespan over all TINs."""

    algorithm: str
    paper: float
    ours: float
    is_tested: bool
    tin: int | None  # at which the paper gets there, if it says

    @property
    def agrees(self) -> bool:
        return self.ours == self.paper


class Level(NamedTuple):
    """The value of an algorithm's index over some of the TINs, such as a plateau."""

    algorithm: str
    paper: list[float]  # a single value, or the lowest and the highest
    ours: pd.Series  # by each TIN that it is about


class Order(NamedTuple):
    """Two or more algorithms, from the lowest value of an index to the highest."""

    paper: list[str | None]  # None at a place that the text does not fill
    ours: pd.Series  # each algorithm's mean over the TINs, lowest first
    tins: str  # in words, such as "TINs from 45k"
    holds: list[bool]  # for each of those TINs, whether our values rise in the paper's order


def checks_of_figure(number: int) -> list[Check]:
    """Return the paper's observations on one of Figures 4 to 11, from data/claims.yaml."""
    return all_checks(claim for claim in load_claims() if number in claim.get("figures", []))


@dataclass(frozen=True)
class Panel:
    """One index on one instance. It reports only on the algorithms that `points` has."""

    points: pd.DataFrame  # the instance's rows, one for each algorithm and TIN
    index: str  # the column that the panel shows, such as "OVTIN"
    checks: Sequence[Check]  # those of the whole figure

    @property
    def algorithms(self) -> list[str]:
        return list(self.points["algorithm"].unique())

    def arrivals(self) -> list[Arrival]:
        """Return the first TINs that the paper reports: at the optimum, then at other values."""
        if self.index != "OVTIN" or self._checks("ends_at"):  # then `best_makespans` has them
            return []
        arrivals = []
        for check in self._checks("reaches", "never", "finds"):
            curve = self._curve(check["algorithm"])
            our_tin = min(curve.index[curve <= check["makespan"]], default=NEVER)
            paper_tin = NEVER if check["rule"] == "never" else check.get("tin")
            arrival = Arrival(
                check["algorithm"], check["makespan"], paper_tin, our_tin, self._covers(check)
            )
            arrivals.append(arrival)
        return sorted(arrivals, key=lambda arrival: (arrival.makespan, arrival.algorithm))

    def best_makespans(self) -> list[BestMakespan]:
        """Return the best makespans that the paper reports in place of first TINs, as on K5."""
        if self.index != "OVTIN" or not self._checks("ends_at"):
            return []
        bests = []
        for check in self._checks("ends_at", "finds"):
            ours = self._curve(check["algorithm"]).min()
            best = BestMakespan(
                check["algorithm"], check["makespan"], ours, self._covers(check), check.get("at")
            )
            bests.append(best)
        return sorted(bests)

    def levels(self) -> list[Level]:
        """Return the values of the index that the paper reads off its curves."""
        levels = []
        for check in self._checks("level"):
            points = select_runs(self.points, check)
            if points is None or _index_of(check) != self.index:
                continue
            ours = self._curve(check["algorithm"])[points["tin"].unique()]
            levels.append(Level(check["algorithm"], check["between"], ours))
        return levels

    def orders(self) -> list[Order]:
        """Return each order of algorithms that the paper reports for the index."""
        orders = []
        for check in self._checks("order", "place", "higher", "always_above", "better"):
            points = select_runs(self.points, check)
            if points is None or _index_of(check) != self.index:
                continue
            paper = self._rising_order(check)
            means = points.groupby("algorithm")[self.index].mean().sort_values(kind="stable")
            ours = means if None in paper else means[means.index.isin(paper)]
            tins = f"TINs {describe_tins(check)}" if describe_tins(check) else "all TINs"
            by_tin = points.pivot(index="tin", columns="algorithm", values=self.index)
            in_papers_order = by_tin[[name for name in paper if name]]
            holds = (np.diff(in_papers_order, axis=1) > 0).all(axis=1).tolist()
            if len(ours) > 1:
                orders.append(Order(paper, ours, tins, holds))
        return orders

    def _rising_order(self, check: Check) -> list[str | None]:
        """Return the order that a check reports, from the lowest value of the index upward."""
        if check["rule"] == "order":
            return [name for name in check["rising"] if name in self.algorithms]
        if check["rule"] == "place":
            places: list[str | None] = [None] * len(self.algorithms)
            place = min(check["place"], len(places))  # the last of seven is also the last of fewer
            places[place - 1] = check["algorithm"]
            return places
        if check["rule"] == "better":  # so it has the lower makespan
            return [check["algorithm"], check["other"]]
        return [check["other"], check["algorithm"]]

    def _checks(self, *rules: str) -> list[Check]:
        """Return the checks with these rules that are about this instance and its algorithms."""
        instances = set(self.points["instance"])
        chosen = []
        for check in self.checks:
            named = {check.get("algorithm"), check.get("other")} - {None}
            is_shown = check["instance"] in instances and named <= set(self.algorithms)
            if is_shown and check["rule"] in rules:
                chosen.append(check)
        return chosen

    def _curve(self, algorithm: str) -> pd.Series:
        """Return an algorithm's values of the index, by TIN."""
        return self.points[self.points["algorithm"] == algorithm].set_index("tin")[self.index]

    def _covers(self, check: Check) -> bool:
        """Tell whether our TINs reach as far as a check needs."""
        return why_tins_do_not_suit(self.points, check) is None


def _index_of(check: Check) -> str:
    """Return the index that a level or an order is about."""
    return check.get("index") or _INDEX_OF_MEASURE[check.get("measure", "makespan")]
