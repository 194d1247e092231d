"""What concerns this paper alone: its tables, its claims, our verdicts, and its likely settings.

Start with data/claims.yaml, which states what the paper says, and then read `claims`.

From claims to verdicts:

- `claims`: reads the claims, and gives each a verdict from those of its checks.
- `claim_checks`: a check is one observation of the paper; states it, and judges it on runs.
- `rules`: the statistical rule for each kind of check.
- `observation_probability`: how probable an observation is, given our runs.
- `answers`: each claim's verdict on a study's runs, and on our stored ones.
- `rankings`: the one rule by which S1 to S7 are ranked.

How sure the verdicts are:

- `agreement_scores`: how near one experiment comes to the paper, in four numbers.
- `chance_level`: what the paper would score with its algorithms' names shuffled.
- `repeated_seeds`, `stored_experiments`: the experiment on several seeds.
- `single_experiments`: how many observations one experiment shows.
- `open_settings`: the ranking under many of the settings that the text leaves open.
- `synthetic_papers`: made-up papers whose truth is known, to test the rules with.
- `self_consistency`: whether the paper's conclusions follow from its own numbers.

What the notebooks show:

- `verdict_text`: the verdicts as Markdown tables.
- `reported`: the values that the paper gives for each of Figures 4 to 11, beside ours.
- `paper_marks`: draws those onto our figures.
- `captions`, `figure_conclusions`: put them into words.
- `paper_tables`: Tables 1 to 3, reconstructed.
- `algorithm_diagram`: the paper's algorithms, S1 to S7, as boxes and arrows.

The package `inference` searches for the settings that the paper leaves open, and
`added_experiments` sums up the experiments that are ours.

docs/glossary.md defines the terms.
"""
