"""Writes a Markdown page with a link to each executed notebook of a study."""

import argparse
import json
import os
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

from fjsp.analysis.text import plain
from fjsp.experiment.study import Study
from fjsp.files import write_whole


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--study", type=Path, required=True, help="its study.json")
    parser.add_argument("--titles", type=json.loads, required=True, help="by notebook, as JSON")
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    study = Study.from_dict(json.loads(options.study.read_bytes()))
    lines = ["# All notebooks", ""]
    lines += _links_to_analyses(study, options.titles)
    gallery = quote(os.path.relpath(f"{study.figures}/README.md", study.notebooks))
    lines.append(f"- [The gallery]({gallery}): every figure and table")
    lines += _links_to_runs(study)
    lines += ["", "The workflow writes these executed copies. To change one, edit its source."]
    write_whole(options.output, "\n".join([*lines, ""]).encode())


def _links_to_analyses(study: Study, titles: Mapping[str, str]) -> list[str]:
    lines = []
    for file, title in titles.items():
        path = Path(file).relative_to(study.notebooks)
        lines.append(f"- [{plain(path.with_suffix(''))}]({quote(str(path))}): {title}")
    return lines


def _links_to_runs(study: Study) -> list[str]:
    at_tins = study.part(timed=False)
    if not (study.run_notebooks and at_tins.problems):
        return []
    lines = ["", "One notebook per instance and algorithm:", ""]
    for instance in at_tins.problems:
        links = []
        for algorithm in at_tins.algorithms:
            file = quote(f"runs/{instance}-{algorithm}.ipynb")
            links.append(f"[{plain(algorithm)}]({file})")
        lines.append(f"- {plain(instance)}: {' · '.join(links)}")
    return lines


if __name__ == "__main__":
    main()
