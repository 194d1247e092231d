"""The key `followups` as released: one file of plans, or a folder with grids to tune on.

The plans for the calibration and the sensitivity study have no use: the inference replaces both.
"""

from pathlib import Path
from typing import Any

DEFAULT = Path("config/followups.yaml")  # its plans are now the studies in config/optional
STUDIES = ("ablation", "race-kacem", "race-brandimarte")
GRIDS = {"structures_tuning": ["tuning"], "structures_runs": ["structures"]}  # table: its study


def grids_in(folder: Path) -> list[str]:
    """If a folder has these studies, the target `structures` makes their tables, as it did."""
    return [table for table, (name,) in GRIDS.items() if (folder / f"{name}.yaml").is_file()]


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
