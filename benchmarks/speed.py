"""Measure the individuals per second of our algorithms, side by side on one core.

    ./run python benchmarks/speed.py [--mk10 FILE]

The instances are K2, K4, K5 and, if its file exists, Brandimarte's mk10. There are two yardsticks:
a genetic algorithm (GA) on the library DEAP with the plain-Python decoder, and the compiled
interval decoder alone. A *decoder* turns a chromosome into its schedule and makespan.

S1 to S7 are the paper's algorithms, and S1 is its GA.
In the table, "A / B" is how many times as fast as B the contestant A is, and "mean" stands for the
mean time per individual of S1 to S7.

A *contestant* is anything that is timed: an algorithm or a yardstick. In a *round*, each contestant
runs once.
"""

import argparse
import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numba
import numpy as np
import pandas as pd
from deap import algorithms, base, creator, tools

import fjsp
from fjsp import plain
from fjsp.registry import resolve
from fjsp.solver.algorithms import ALGORITHMS
from fjsp.solver.kernels.decode import NEVER, decode_intervals
from fjsp.solver.kernels.shop import Shop
from fjsp.solver.run import Algorithm

ROOT = Path(__file__).parents[1]
ROUNDS = 7  # every contestant runs in each round, so that a busy machine slows them all alike
KACEM_TIN = 200_000
MK10_TIN = 50_000
DEAP_GENERATIONS = 10
DECODER_PASSES = 3
EVOLVING_SEEDS = 15  # runs of each of S1 to S7, which supply the decoder's chromosomes


class OverriddenGA(fjsp.GA):
    """S1 with every operator overridden, by methods that only call the paper's."""

    def select(self, genes: np.ndarray, makespans: np.ndarray, count: int) -> np.ndarray:
        return super().select(genes, makespans, count)

    def cross(self, one: np.ndarray, two: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return super().cross(one, two)

    def mutate(self, genes: np.ndarray) -> np.ndarray:
        return super().mutate(genes)


class OverriddenIWO(fjsp.IWO):
    """The same for S2."""

    def mutate(self, genes: np.ndarray) -> np.ndarray:
        return super().mutate(genes)


OVERRIDDEN: dict[str, Algorithm] = {"S1 overridden": OverriddenGA, "S2 overridden": OverriddenIWO}
# These are written in Python, on the public interface.
PYTHON_ALGORITHMS: dict[str, Algorithm] = {
    "PSO": fjsp.PSO,
    "ABC": fjsp.ABC,
    "DE": fjsp.DE,
    "annealing": resolve(f"{ROOT}/config/example/annealing.py:Annealing"),
}

# A contestant takes a seed, does its work, and returns the number of individuals in that work.
Contestant = Callable[[int], int]

creator.create("Fitness", base.Fitness, weights=(-1,))  # one objective, to be minimised
creator.create("Chromosome", list, fitness=creator.Fitness)


def run_deap_ga(instance: fjsp.Instance, seed: int) -> int:
    """Run S1 as one would write it on DEAP. Count as S1 does: a whole population a generation."""
    random.seed(seed)
    parameters = fjsp.Parameters()
    # This search is never run, so its TIN is 0. It only lends its crossover and mutation.
    operators = plain.Search(instance.jobs, parameters, 0, seed)

    # DEAP's operators change their arguments in place, and all its functions return tuples.
    def mate(mother: list[int], father: list[int]) -> tuple[list[int], list[int]]:
        mother[:], father[:] = operators.cross(mother, father)
        return mother, father

    def mutate(genes: list[int]) -> tuple[list[int]]:
        genes[:] = operators.expand(genes, 1)  # a mutated copy
        return (genes,)

    def evaluate(genes: list[int]) -> tuple[int]:
        return (plain.makespan(instance.jobs, genes),)

    toolbox = base.Toolbox()
    toolbox.register("evaluate", evaluate)
    toolbox.register("select", tools.selTournament, tournsize=parameters.tournament_size)
    toolbox.register("mate", mate)
    toolbox.register("mutate", mutate)
    population = [
        creator.Chromosome(plain.random_genes(random, instance.jobs))  # type: ignore[arg-type]
        for _ in range(parameters.ga_population)
    ]
    algorithms.eaSimple(
        population,
        toolbox,
        cxpb=parameters.crossover_probability,
        mutpb=parameters.mutation_probability,
        ngen=DEAP_GENERATIONS,
        verbose=False,
    )
    return parameters.ga_population * (DEAP_GENERATIONS + 1)  # the first population counts too


@numba.njit(_nrt=False)  # without reference counting, like the solver's kernels
def decode_all(shop: Shop, chromosomes: np.ndarray) -> None:
    """Decode every chromosome in full, only so that the time can be measured.

    The makespans are not needed. The compiler still cannot skip the work, since the decoder writes
    the operations' start times into `shop`.
    """
    for row in range(len(chromosomes)):
        # The decoder gives up at a makespan above its last argument, and none is above NEVER.
        decode_intervals(shop, chromosomes[row], NEVER)


def run_decoder(shop: Shop, chromosomes: np.ndarray, _seed: int) -> int:
    """Decode the chromosomes several times over, and return the number of decodings."""
    for _ in range(DECODER_PASSES):
        decode_all(shop, chromosomes)
    return DECODER_PASSES * len(chromosomes)


def run_algorithm(instance: fjsp.Instance, algorithm: Algorithm, tin: int, seed: int) -> int:
    """Run an algorithm once, and return the number of individuals that it evaluated."""
    run = fjsp.Run(instance, seed, tin)
    run.search(algorithm)
    return run.evaluations


def evolved_chromosomes(instance: fjsp.Instance, tin: int) -> np.ndarray:
    """Return the final chromosomes of many runs of S1 to S7.

    They decode faster than random ones, as those of a real search do. And they are so many that
    the processor cannot learn to predict their branches, which would flatter the decoder.
    """
    final_genes = []
    for algorithm in ALGORITHMS.values():
        for seed in range(EVOLVING_SEEDS):
            populations = fjsp.Run(instance, seed, tin).search(algorithm)
            final_genes.append(populations[0].genes)
    return np.concatenate(final_genes)


def make_contestants(instance: fjsp.Instance, tin: int) -> dict[str, Contestant]:
    """Return the two yardsticks and all algorithms, by name, ready to be timed on an instance."""
    shop = fjsp.Run(instance, 0).shop
    chromosomes = evolved_chromosomes(instance, tin // 10)
    decode_all(shop, chromosomes[:1])  # compiles it before it is timed
    contestants: dict[str, Contestant] = {
        "DEAP": partial(run_deap_ga, instance),
        "decoder": partial(run_decoder, shop, chromosomes),
    }
    for name, algorithm in (ALGORITHMS | OVERRIDDEN | PYTHON_ALGORITHMS).items():
        contestants[name] = partial(run_algorithm, instance, algorithm, tin)
    return contestants


def seconds_per_individual(contestants: dict[str, Contestant]) -> pd.DataFrame:
    """Return the processor time per individual: a row per round, and a column per contestant."""
    seconds = pd.DataFrame(columns=list(contestants), dtype=float)
    for seed in range(ROUNDS):
        for name, contestant in contestants.items():
            start = time.process_time()
            individuals = contestant(seed)
            seconds.loc[seed, name] = (time.process_time() - start) / individuals
    return seconds


def summary(seconds: pd.DataFrame) -> dict[str, float]:
    """Return each contestant's thousands of individuals per second, and then ratios of speed."""
    thousands_per_second = 1e-3 / seconds.median()
    figures = dict(thousands_per_second)
    paper_mean = seconds[list(ALGORITHMS)].mean(axis="columns")
    figures["S1 / DEAP"] = (seconds["DEAP"] / seconds["S1"]).median()
    figures["mean / DEAP"] = (seconds["DEAP"] / paper_mean).median()
    figures["mean / decoder"] = (seconds["decoder"] / paper_mean).median()
    for name in PYTHON_ALGORITHMS:
        figures[f"S1 / {name}"] = (seconds[name] / seconds["S1"]).median()
    for name in ("S1", "S2"):
        overridden = f"{name} overridden"
        figures[f"{name} / {overridden}"] = (seconds[overridden] / seconds[name]).median()
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--mk10", type=Path, default="results/brandimarte/instances/mk10.txt")
    mk10_file = parser.parse_args().mk10

    cases = [(fjsp.read(name), KACEM_TIN) for name in ("K2", "K4", "K5")]
    if mk10_file.exists():
        cases.append((fjsp.read(mk10_file), MK10_TIN))
    else:
        print(f"mk10 is left out: {mk10_file} does not exist. Name the file with --mk10.")

    print("Thousands of individuals per second, then ratios of speed; medians over the rounds.")
    columns = {}
    for instance, tin in cases:
        seconds = seconds_per_individual(make_contestants(instance, tin))
        columns[instance.name] = summary(seconds)
    print(pd.DataFrame(columns).to_string(float_format="{:,.2f}".format))


if __name__ == "__main__":
    main()
