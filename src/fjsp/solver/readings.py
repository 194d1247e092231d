"""The named readings of the paper: sets of values for its Table 2, which our copy lacks.

The paper leaves many settings open, and a *reading* gives a value to each. Those below list what
they change in the defaults of `Parameters`, which explains each setting. Their values stay the same
from release to release.
"""

from typing import Any

# The defaults of `Parameters`: what the text says or suggests, except that the GA's elite is
# protected from crossover and mutation.
LITERAL: dict[str, Any] = {}

# The literal settings, with the GA's steps as they are written. Step 1-3 places the elite into the
# population, and Steps 1-4 and 1-5 then cross and mutate it like any other individual.
TEXT: dict[str, Any] = {"elite_protected": False}

# The settings that best explain the paper's results. Our figures use them. They are the row
# `paper` of data/inference/fit_choices.csv, and docs/inference.md has the method.
INFERRED: dict[str, Any] = {
    "ga_population": 150,
    "tournament_size": 2,
    "crossover_probability": 1.0,
    "mutation_probability": 0.03,
    "mutated_positions": 3,
    "mutation_scope": "individual",
    "weeds_min": 40,
    "weeds_max": 400,
    "seeds_min": 1,
    "seeds_max": 7,
    "seeds_when_equal": "mean",
    "distance_max": 10,
    "distance_min": 5,
    "distance_power": 2.0,
    "seed_mutation": "both",
    "ties": "parents",
    "tied_seeds": "first",
    "island_size": 1.0,
    "migration_interval": 20,
    "migrant_replaces": "worst",
    "migrant_admitted": "always",
    "children_replace": "if_no_worse",
    "ga_iterations": 3,
    "hand_back": False,
    "diversity_scope": "pooled",
}

# Another fit to the paper's results. Here `distance_max` equals `distance_min`, though the text
# says that a seed's mutations get fewer during a run. So prefer INFERRED.
FITTED: dict[str, Any] = {
    "ga_population": 150,
    "tournament_size": 2,
    "crossover_probability": 1.0,
    "mutation_probability": 0.03,
    "mutated_positions": 3,
    "mutation_scope": "individual",
    "weeds_min": 10,
    "weeds_max": 500,
    "seeds_min": 1,
    "seeds_max": 7,
    "seeds_when_equal": "mean",
    "distance_max": 5,
    "distance_min": 5,
    "distance_power": 1.0,
    "seed_mutation": "both",
    "ties": "seeds",
    "tied_seeds": "random",
    "island_size": 1.0,
    "migration_interval": 50,
    "migrant_replaces": "worst",
    "migrant_admitted": "always",
    "children_replace": "if_no_worse",
    "ga_iterations": 3,
    "hand_back": False,
    "diversity_scope": "pooled",
}

READINGS = {"literal": LITERAL, "inferred": INFERRED, "fitted": FITTED, "text": TEXT}
