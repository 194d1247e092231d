"""Individuals per second, side by side in one run on one core.

./run python benchmarks/speed.py [--mk10 FILE]
"""

import argparse
import random
import time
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

ROOT = Path(__file__).parents[1]
ROUNDS = 7  # every contestant runs in each round, so that a busy machine slows them all alike

creator.create("Fitness", base.Fitness, weights=(-1,))
creator.create("Chromosome", list, fitness=creator.Fitness)


def deap_ga(instance, seed, generations=10):
    """S1 as one would write it on DEAP. Counted as S1 is: Pga individuals a generation."""
    random.seed(seed)
    p = fjsp.Parameters()
    operators = plain.Search(instance.jobs, p, 0, seed)

    def mate(one, two):
        one[:], two[:] = operators.cross(one, two)
        return one, two

    def mutate(genes):
        genes[:] = operators.expand(genes, 1)
        return (genes,)

    box = base.Toolbox()
    box.register("evaluate", lambda genes: (plain.makespan(instance.jobs, genes),))
    box.register("select", tools.selTournament, tournsize=p.tournament_size)
    box.register("mate", mate)
    box.register("mutate", mutate)
    population = [
        creator.Chromosome(plain.random_genes(random, instance.jobs))
        for _ in range(p.ga_population)
    ]
    rates = (p.crossover_probability, p.mutation_probability)
    algorithms.eaSimple(population, box, *rates, generations, verbose=False)
    return p.ga_population * (generations + 1)


@numba.njit(_nrt=False)
def decode_all(shop, genes):
    for row in range(len(genes)):
        decode_intervals(shop, genes[row], NEVER)
    return len(genes)


def search(instance, algorithm, tin, seed):
    run = fjsp.Run(instance, seed, tin)
    return run, run.search(algorithm)


def measure(instance, tin):
    # Evolved chromosomes, which decode faster than random ones, and too many to be memorised.
    ends = [search(instance, a, tin // 10, s)[1] for a in ALGORITHMS.values() for s in range(15)]
    genes = np.concatenate([populations[0].genes for populations in ends])
    shop = fjsp.Run(instance, 0).shop
    decode_all(shop, genes[:1])
    contestants = {
        "DEAP": lambda seed: deap_ga(instance, seed),
        "decoder": lambda seed: sum(decode_all(shop, genes) for _ in range(3)),
    }
    bases = {"PSO": fjsp.PSO, "ABC": fjsp.ABC, "DE": fjsp.DE}
    bases["annealing"] = resolve(f"{ROOT}/config/example/annealing.py:Annealing")
    for name, algorithm in (ALGORITHMS | bases).items():
        contestants[name] = lambda seed, a=algorithm: search(instance, a, tin, seed)[0].evaluations
    costs = pd.DataFrame(columns=list(contestants), dtype=float)
    for seed in range(ROUNDS):
        for name, contestant in contestants.items():
            start = time.process_time()
            count = contestant(seed)
            costs.loc[seed, name] = (time.process_time() - start) / count
    mean = costs[list(ALGORITHMS)].mean(axis="columns")
    return {
        **(1e-3 / costs.median()),
        "S1 / DEAP": (costs["DEAP"] / costs["S1"]).median(),
        "mean / DEAP": (costs["DEAP"] / mean).median(),
        "mean / decoder": (costs["decoder"] / mean).median(),
        **{f"S1 / {name}": (costs[name] / costs["S1"]).median() for name in bases},
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mk10", type=Path, default="results/brandimarte/instances/mk10.txt")
    mk10 = parser.parse_args().mk10
    cases = [(fjsp.read(name), 200_000) for name in ("K2", "K4", "K5")]
    if mk10.exists():
        cases.append((fjsp.read(mk10), 50_000))
    else:
        print(f"mk10 is left out: {mk10} does not exist. Name the file with --mk10.")
    print("Thousands of individuals per second, then ratios of speed; medians over the rounds.")
    table = pd.DataFrame({instance.name: measure(instance, tin) for instance, tin in cases})
    print(table.to_string(float_format="{:,.2f}".format))
