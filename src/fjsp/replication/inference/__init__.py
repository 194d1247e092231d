"""The search for settings that explain the paper's results, since our copy lacks its Table 2.

Real runs are too slow to try many readings, so an *emulator* learns from a few thousand and
predicts the others. docs/inference.md has the method. Read the modules in this order:

space
    The readings that the text allows, and how arrays hold them.
simulation
    Real runs under many readings, from which the emulator learns.
emulator
    Neural nets that predict the mean results under any reading.
makespan_distribution
    The regression that turns those means into the chance of reaching each makespan.
likelihood
    How probable each observation of the paper is under a reading.
posterior
    A sample of the readings that fit the observations, by sequential Monte Carlo.
choice
    The one reading, of the many that fit, that gets real runs.
papers
    The fits and choices that the workflow makes: for the real paper, and for made-up ones.
fit_tables
    The tables of data/inference that test those fits.
summaries
    What the notebooks compute from those tables.

docs/glossary.md defines the terms.
"""
