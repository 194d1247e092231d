"""Section 3: the seven algorithms, by the paper's names for them.

GA is the genetic algorithm, and IWO invasive weed optimisation. The others combine these two.
"""

from fjsp.solver.ga import GA
from fjsp.solver.iwo import IWO
from fjsp.solver.mixing import crossover
from fjsp.solver.run import Algorithm
from fjsp.solver.structures import mixed, multipopulation, multistage, parallel

ALGORITHMS: dict[str, Algorithm] = {
    "S1": GA,
    "S2": IWO,
    "S3": multipopulation(GA),
    "S4": multipopulation(IWO),
    "S5": mixed(IWO, crossover),
    "S6": parallel(GA, IWO),
    "S7": multistage(IWO, GA),
}
