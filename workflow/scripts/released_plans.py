"""Version 0.1's `followups` key named one file of plans. This reads such a file as studies."""

from pathlib import Path
from typing import Any

import numpy as np

from fjsp.experiment.config import read_yaml
from fjsp.experiment.study import Study

DEFAULT = Path("config/followups.yaml")  # its plans are now the studies in config/optional


def study(name: str, plans: dict[str, Any], main: Study) -> dict[str, Any]:
    def changed(title: str, changes: dict[str, Any]) -> dict[str, Any]:
        return {"name": title, "algorithm": list(main.algorithms), "parameters": changes}

    if name == "probes":
        return {"algorithms": [changed(*probe) for probe in plans["sensitivity_probes"].items()]}
    if name.startswith("race"):
        plan = plans["extensions_race"]
        heat = plan["kacem" if name == "race-kacem" else "harder"]
        config = {key: plan[key] for key in ("seed", "workers", "algorithms")}
        config |= {"runs": heat["runs"], "time_limits": [heat["seconds"]]}
        if "config" in heat:
            return config | {"extends": heat["config"], "tins": None}
        return config | {"instances": list(main.problems)}
    keys = {"calibration": "calibration_trials", "sensitivity": "sensitivity_settings"}
    plan = plans[keys.get(name, "extensions_runs")]
    if name == "calibration":
        entries = [{"algorithm": a, "sweep": sweep} for a, sweep in plan["candidates"].items()]
    elif name == "sensitivity":
        everyone, rng = list(main.algorithms), np.random.default_rng(plan["seed"])
        entries = [{"algorithm": everyone}]
        entries += [{"algorithm": everyone, "sweep": {k: v}} for k, v in plan["vary"].items()]
        ranges = {k: [getattr(main.parameters, k), *v] for k, v in plan["vary"].items()}
        for number in range(1, plan["joint"] + 1):
            drawn = {key: values[rng.integers(len(values))] for key, values in ranges.items()}
            entries.append(changed(f"random {number}", drawn))
        entries += [changed(*probe) for probe in plan["probes"].items()]
    else:
        old, new = "fjsp.followups.ablation", "fjsp.extensions.controls"
        entries = [spec.replace(old, new) for spec in plan["algorithms"]]
    grid = plan["screen" if name == "calibration" else "grid"]
    instances = [{"file": file, "tins": tins} for file, tins in grid.items()]
    return {
        "seed": plan["seed"],
        "runs": plan["runs"],
        "instances": instances,
        "algorithms": entries,
    }


def stage_sizes(followups: str) -> tuple[int, int] | None:
    """The calibration's finalists and repeats, if a file of plans gives them."""
    plan = read_yaml(Path(followups))["calibration_trials"] if Path(followups).is_file() else None
    return (plan["finalists"], plan["repeats"]) if plan else None
