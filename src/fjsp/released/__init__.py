"""Keeps programs and notebooks working that were written against earlier releases.

A reader may skip this package: it has an effect only where an old name or form is used.
docs/reference.md says what stays compatible.

This module has the tables of old names, and `imports.py` makes them importable. `plans.py` reads
an old form of the config key `followups`. The other modules hold what only released notebooks use.

docs/glossary.md defines the terms.
"""

# Each module that has moved, and where it is today.
MODULES = {
    "fjsp.analysis.aims": "fjsp.replication.agreement_scores",
    "fjsp.analysis.answers": "fjsp.replication.answers",
    "fjsp.analysis.calibration": "fjsp.released.retired",
    "fjsp.analysis.claims": "fjsp.replication.claims",
    "fjsp.analysis.diagram": "fjsp.replication.algorithm_diagram",
    "fjsp.analysis.fits": "fjsp.replication.inference.summaries",
    "fjsp.analysis.own_figures": "fjsp.replication.self_consistency",
    "fjsp.analysis.public": "fjsp.replication.added_experiments.s9_benchmarks",
    "fjsp.analysis.repeats": "fjsp.replication.repeated_seeds",
    "fjsp.analysis.rules": "fjsp.replication.rules",
    "fjsp.analysis.sensitivity": "fjsp.released.retired",
    "fjsp.analysis.structures": "fjsp.released.structures",
    "fjsp.analysis.tables": "fjsp.replication.paper_tables",
    "fjsp.analysis.verdict": "fjsp.replication.verdict_text",
    "fjsp.beyond": "fjsp.replication.added_experiments",
    "fjsp.beyond.benchmarks": "fjsp.replication.added_experiments.s9_benchmarks",
    "fjsp.beyond.structures": "fjsp.released.tuned_structures",
    "fjsp.instance": "fjsp.problem.instance",
    "fjsp.replication.added_experiments.diversity_effects": "fjsp.released.diversity_effects",
    "fjsp.replication.added_experiments.tuned_structures": "fjsp.released.tuned_structures",
    "fjsp.replication.chance": "fjsp.replication.chance_level",
    "fjsp.replication.diagram": "fjsp.replication.algorithm_diagram",
    "fjsp.replication.fits": "fjsp.replication.inference.summaries",
    "fjsp.replication.nearness": "fjsp.replication.agreement_scores",
    "fjsp.replication.own_figures": "fjsp.replication.self_consistency",
    "fjsp.replication.tables": "fjsp.replication.paper_tables",
    "fjsp.replication.verdict": "fjsp.replication.verdict_text",
    "fjsp.schedule": "fjsp.problem.schedule",
}

# Names that have left their module, and the module of this package in which they live on. For
# example, `fjsp.analysis.style.dodged` is now `fjsp.released.retired.dodged`.
RETIRED = {
    "fjsp.analysis.aims": {"AIMS": "retired"},
    "fjsp.analysis.claims": {"conclusions_table": "retired", "outcome_table": "retired"},
    "fjsp.analysis.public": {"records_table": "retired"},
    "fjsp.analysis.style": {"dodged": "retired"},
    "fjsp.experiment.paths": {"ROOT": "checkout"},
    "fjsp.experiment.study": {"ROOT": "checkout"},
    "fjsp.extensions.interventions": dict.fromkeys(
        ["INTERVENTIONS", "discard", "intervened", "renew"], "interventions"
    ),
    "fjsp.replication.captions": {
        "diversity_and_lateness": "captions",
        "diversity_and_optimum": "captions",
        "leaders": "captions",
        "several_populations": "captions",
    },
    "fjsp.replication.verdict_text": {"observations_seen": "retired"},
}

# Renamed notebooks and optional studies, as old name: today's name. If a user has a file under the
# old name, it is used in place of today's.
NOTEBOOKS = {"walkthrough": "primer", "records": "benchmarks"}
STUDIES = {"records": "best-known"}

# The released reports write this table, which is now the appendix's.
VERDICTS_TABLE = "claims.csv"

# A released report shows this picture of our first experiment on diversity, which is now frozen.
FROZEN_PICTURE = "figures/beyond/diversity.png"

# Renamed targets of the workflow, as old name: today's name.
TARGETS = {
    "records": "best_known",
    "notebook_records": "notebook_benchmarks",
    "notebook_walkthrough": "notebook_primer",
}
