"""The readings that the paper's text allows. A reading is a row of indexes, one per setting."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import qmc

from fjsp.solver.parameters import Parameters


class Space:
    def __init__(self, values: Mapping[str, Sequence[Any]]) -> None:
        self.values = {name: list(own) for name, own in values.items()}
        self.names = list(values)
        self.sizes = np.array([len(own) for own in values.values()])

    def column(self, readings: np.ndarray, name: str) -> np.ndarray:
        """One setting's value in each reading; its default, if it is not searched."""
        if name not in self.values:
            return np.full(len(readings), getattr(Parameters(), name))
        return np.array(self.values[name])[readings[:, self.names.index(name)]]

    def table(self, readings: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame({name: self.column(readings, name) for name in self.names})

    def readings(self, table: pd.DataFrame) -> np.ndarray:
        return np.transpose([table[name].map(own.index) for name, own in self.values.items()])

    def features(self, readings: np.ndarray, algorithm: str) -> np.ndarray:
        """The settings that this algorithm has, as numbers of about unit size."""
        used = Parameters().used_by(algorithm)
        columns = [np.zeros(len(readings))]  # so that there is one, whatever is searched
        for name, index in zip(self.names, readings.T, strict=True):
            own = self.values[name]
            if name in used and isinstance(own[0], str | bool):
                columns += [index == choice for choice in range(len(own))]
            elif name in used:
                columns.append(3 * (index + 0.5) / len(own) - 1.5)
        if "mutation_scope" in used:  # three settings that act almost as one
            per_gene = self.column(readings, "mutation_scope") == "gene"
            genes = np.where(per_gene, 30, self.column(readings, "mutated_positions"))
            columns.append(np.log(genes * self.column(readings, "mutation_probability")) / 2 + 1)
        return np.array(columns, np.float32).T

    def allowed(self, readings: np.ndarray) -> np.ndarray:
        """False for a reading that contradicts the text."""
        value = partial(self.column, readings)
        rules = [
            value("ga_population") <= value("weeds_max"),  # Step 7-8
            value("weeds_min") <= value("weeds_max"),
            value("seeds_min") < value("seeds_max"),  # Step 2-3: better weeds have more seeds
            value("distance_min") < value("distance_max"),  # Step 2-4: Dmut falls as a run goes on
            value("mutation_scope") == "individual",  # 4.4: Pmut selects individuals
        ]
        return np.all(rules, axis=0)

    def sample(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Allowed readings, spread evenly by a Sobol sequence."""
        points = qmc.Sobol(len(self.names), rng=rng).random_base2((16 * count).bit_length())
        readings = (points * self.sizes).astype(int)
        return readings[self.allowed(readings)][:count]
