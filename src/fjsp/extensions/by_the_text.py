"""The paper's algorithms in a form that a tuning cannot turn against the paper's text.

A *tuning* draws each setting from a range of its own. But the text ties some settings together:

- A seed's mutations fall during a run, so Dmax (`distance_max`) is above Dmin (`distance_min`).
- S7 fills its genetic algorithm with weeds, so Pga (`ga_population`) is at most Pmax (`weeds_max`).

So here the tuning draws the difference of each pair, in place of its larger value.
"""

from typing import Any

from fjsp.solver.algorithms import ALGORITHMS
from fjsp.solver.parameters import Parameters
from fjsp.solver.run import Run, Search, with_parameters


def by_the_text(
    run: Run, paper_algorithm: str = "S2", distance_fall: int = 5, extra_weeds: int = 250
) -> Search:
    """Start one of S1 to S7, with the larger value of each tied pair given as a difference.

    `distance_fall` is Dmax less Dmin. `extra_weeds` is Pmax less Pga, and counts only in S7.
    The defaults are those of the inferred settings.
    """
    settings = implied_settings(run.parameters, paper_algorithm, distance_fall, extra_weeds)
    return run.start(with_parameters(ALGORITHMS[paper_algorithm], **settings))


def implied_settings(
    parameters: Parameters, paper_algorithm: str, distance_fall: int, extra_weeds: int
) -> dict[str, Any]:
    """Return the settings of Table 2 that follow from `parameters` and the two differences."""
    settings = {"distance_max": parameters.distance_min + distance_fall}
    if paper_algorithm == "S7":
        settings["weeds_max"] = parameters.ga_population + extra_weeds
        settings["weeds_min"] = min(parameters.weeds_min, settings["weeds_max"])
    return settings
