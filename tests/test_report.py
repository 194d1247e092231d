"""The report is a short article, in one vocabulary, whose verdicts a reader can confirm by eye."""

import re
from urllib.parse import unquote

import nbformat
import pandas as pd
import pytest
from conftest import ROOT

from fjsp.replication import claims
from fjsp.replication.rules import YES

EXECUTED = ROOT / "notebooks/executed"


def prose_of(page):
    """Return what a reader sees of a page or an executed notebook, without code and addresses."""
    if page.suffix == ".md":
        text = page.read_text()
    else:
        parts = []
        for cell in nbformat.read(page, 4).cells:
            if cell.cell_type == "markdown":
                parts.append(cell.source)
            for output in cell.get("outputs", []):
                parts.append(output.get("data", {}).get("text/markdown", ""))
        text = "\n\n".join(parts)
    return re.sub(r"```.*?```|`[^`]*`|\]\([^)]*\)", "", text, flags=re.DOTALL)


def test_the_report_takes_ten_minutes_and_hides_nothing_in_folds():
    prose = prose_of(EXECUTED / "report.ipynb")
    assert 1000 < len(prose.split()) <= 2500
    assert "<details" not in prose and "**Contents**" in prose


def test_each_finding_has_a_picture():
    pictures = {}
    heading = ""
    for cell in nbformat.read(EXECUTED / "report.ipynb", 4).cells:
        if cell.source.startswith("## "):
            heading = cell.source.splitlines()[0]
        drawn = any("image/png" in output.get("data", {}) for output in cell.get("outputs", []))
        if heading.startswith("## Finding"):
            pictures[heading] = pictures.get(heading, 0) + (drawn or "![" in cell.source)
    assert len(pictures) in (3, 4) and all(pictures.values())


def test_a_makespan_is_seen_exactly_if_figure_4_shows_it():
    figure = pd.read_csv(ROOT / "figures/figure_04.csv").set_index(["instance", "algorithm"])
    named_tins = pd.read_csv(ROOT / "figures/table_3.csv").query("origin != 'our choice'")
    verdicts = pd.read_csv(ROOT / "figures/report/claim_checks.csv")["verdict"]
    compared = 0
    for check, verdict in zip(claims.all_checks(claims.load_claims()), verdicts, strict=True):
        if "makespan" not in check:
            continue
        row = figure.sort_index().loc[check["instance"], check["algorithm"]]
        hits = set(row.loc[row["OVTIN"] <= check["makespan"], "tin"])
        if check["rule"] == "reaches":
            named = named_tins.loc[named_tins["instance"] == check["instance"], "tin"]
            is_early = bool(hits & set(named[named < check["tin"]]))
            is_shown = min(hits, default=float("inf")) <= check["tin"] and not is_early
        elif check["rule"] == "ends_at":
            is_shown = row["OVTIN"].min() == check["makespan"]
        else:
            is_shown = bool(hits) == (check["rule"] == "finds")
        assert (verdict == YES) == is_shown, check
        compared += 1
    assert compared == 30 + 7  # those on K2 to K5, and on K1


def test_a_claim_on_who_is_first_says_whether_figure_4_agrees():
    optima = {"K2": 14, "K3": 11, "K4": 7, "K5": 11}
    in_paper = {"K2": {"S5", "S7"}, "K3": {"S5"}, "K4": {"S3"}, "K5": {"S5"}}
    figure = pd.read_csv(ROOT / "figures/figure_04.csv")
    at_optimum = figure[figure["OVTIN"] == figure["instance"].map(optima)]
    expected = []
    for instance, cells in at_optimum.groupby("instance"):
        first = set(cells.loc[cells["tin"] == cells["tin"].min(), "algorithm"])
        expected.append("agree" if first == in_paper[instance] else "do not agree")
    assert re.findall(r"\*\*our runs (.*?)\*\*", prose_of(EXECUTED / "appendix.ipynb")) == expected


def test_each_entry_of_the_gallery_links_to_the_section_that_draws_it():
    gallery = (ROOT / "figures/README.md").read_text()
    of_notebooks = gallery.partition("## Stored runs")[0]
    entries = re.split(r"\n(?:###|-) (?=`)", of_notebooks)[1:]
    assert len(entries) > 40
    for entry in entries:
        if entry.startswith("`diversity`"):
            continue  # it is frozen, and only released notebooks draw it
        link = re.search(r"\[Notebook\]\(([^#]+)#([^)]+)\)", entry)
        assert link, entry
        prose = prose_of(ROOT / "figures" / link[1])
        headings = [line.replace(" ", "-") for line in re.findall(r"(?m)^##+ (.*)", prose)]
        assert unquote(link[2]) in headings, entry
    assert "figures.ipynb#Figures-5-and-6:" in entries[4] and entries[4].startswith("`figure_05`")


def run_by_hand(tmp_path, capsys, **parameters):
    """Execute run.ipynb's code with these parameters. Return its names, and what it says."""
    names = {}
    places = {"folder": str(tmp_path), "seconds_file": str(tmp_path / "seconds.csv")}
    said = []
    for cell in nbformat.read(ROOT / "notebooks/run.ipynb", 4).cells:
        if cell.cell_type == "code":
            exec(cell.source.replace("style.say(", "say("), names)
        if "parameters" in cell.metadata.get("tags", []):
            names |= places | parameters | {"say": lambda *words: said.extend(words)}
    return names, " ".join(said) + capsys.readouterr().out


@pytest.mark.parametrize("chosen, stored", [({}, "runs"), ({"reading": "literal"}, "literal")])
def test_by_hand_the_run_notebook_gives_the_published_runs(tmp_path, capsys, chosen, stored):
    names, said = run_by_hand(tmp_path, capsys, instance="K3", tins=[5000], **chosen)
    published = pd.read_csv(ROOT / f"data/reference/{stored}.csv")
    published = published.query("instance == 'K3' and algorithm == 'S5' and tin == 5000")
    assert list(names["table"]["makespan"]) == list(published["makespan"])
    assert f"**{chosen.get('reading', 'inferred')}**" in said and "no effect" not in said
    assert said.count("10 jobs") == 1


def test_the_run_notebook_says_which_settings_had_no_effect(tmp_path, capsys):
    settings = {"ga_population": 20, "weeds_max": 50}
    _, said = run_by_hand(tmp_path, capsys, tins=[500], runs=2, settings=settings)
    assert "does not use ga&#95;population**" in said and "given weeds&#95;max=50." in said
