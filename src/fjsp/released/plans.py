"""The key `followups` may name one file of plans, as released. This reads it as studies.

Its plans for the calibration and the sensitivity study have no use: the inference replaces both.
"""

from pathlib import Path
from typing import Any

DEFAULT = Path("config/followups.yaml")  # its plans are now the studies in config/optional
STUDIES = ("ablation", "race-kacem", "race-brandimarte")


def study(name: str, plans: dict[str, Any]) -> dict[str, Any]:
    if name == "ablation":
        plan, moved = plans["extensions_runs"], ("followups.ablation", "extensions.controls")
        return {
            **{key: plan[key] for key in ("seed", "runs")},
            "instances": [{"file": file, "tins": tins} for file, tins in plan["grid"].items()],
            "algorithms": [spec.replace(*moved) for spec in plan["algorithms"]],
        }
    plan = plans["extensions_race"]
    heat = plan["kacem" if name == "race-kacem" else "harder"]
    config = {key: plan[key] for key in ("seed", "workers", "algorithms")}
    config |= {"runs": heat["runs"], "time_limits": [heat["seconds"]]}
    if "config" in heat:
        return config | {"extends": heat["config"], "tins": None}
    return config | {"instances": ["K1", "K2", "K3", "K4", "K5"]}
