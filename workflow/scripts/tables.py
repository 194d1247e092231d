"""From optional studies to their tables: python -m workflow.scripts.tables NAME TARGET RUNS..."""

import sys
from pathlib import Path

import pandas as pd

from fjsp.analysis.race import race_table
from fjsp.analysis.results import Output, Results, open_results, open_stored
from fjsp.experiment.paths import STORED
from fjsp.replication import repeats
from fjsp.replication.claims import load_claims


def opened(file: Path) -> Results:
    if str(file) == STORED["literal"]:
        return open_stored("literal")
    return open_results(str(file.with_name("study.json")), file.stem == "timed")


def seeded(results: Results) -> pd.DataFrame:
    """A study's runs under their algorithms' own names, with their seeds."""
    study, names = results.study, results.runs["algorithm"]
    seeds = names.map(lambda name: study.seeds.get(name, study.seed))
    return results.runs.assign(algorithm=names.map(study.algorithms), seed=seeds)


def table(name: str, studies: list[Results]) -> pd.DataFrame:
    if name == "repeats":
        return seeded(studies[0])[repeats.COLUMNS].round(4)
    if name in ("sensitivity_probes", "own_papers"):
        # As the report gets them from the committed table.
        runs = repeats.with_repeats(studies[0], table("repeats", studies[1:]))
        judge = repeats.own_papers if name == "own_papers" else repeats.by_seed
        return judge(runs, load_claims()).drop(columns="distance")
    if name == "extensions_runs":
        runs = studies[0].runs[["instance", "algorithm", "tin", "run", "makespan", "evaluations"]]
        order = list(studies[0].study.algorithms)
        return runs.sort_values("algorithm", key=lambda c: c.map(order.index), kind="stable")
    if name == "structures_tuning":
        base, _, words = zip(*(n.partition(" ") for n in studies[0].runs["algorithm"]), strict=True)
        runs = studies[0].runs.assign(base=base, settings=words)
        return runs[["base", "settings", "instance", "tin", "run", "makespan", "target"]]
    if name == "structures_runs":
        runs, settings = studies[0].runs, studies[0].study.settings
        named = {
            key: [settings[n][key] for n in runs["algorithm"]] for key in ("base", "structure")
        }
        columns = ["instance", "tin", "run", "makespan", "target", "diversity"]
        return runs.assign(**named)[[*named, *columns]].round(4)
    if name == "best_known_runs":
        runs = seeded(studies[0]).rename(columns={"target": "best_known"})
        return runs[["instance", "seed", "tin", "run", "evaluations", "makespan", "best_known"]]
    return pd.concat(race_table(results.runs) for results in studies)


if __name__ == "__main__":
    name, (target, *files) = sys.argv[1], map(Path, sys.argv[2:])
    Output(str(target.parent)).table(target.stem, table(name, list(map(opened, files))))
