"""The tables and verdicts of the experiments that we added to the paper.

Each module serves one notebook of notebooks/beyond, which is the place to start. The paper's
algorithms are S1 to S7. S8 and S9 are ours.

random_shops, structure_tables
    The instances of the experiment on structures, and its committed tables.
structure_effects
    Is any structure better than the plain genetic algorithm? For structures.ipynb.
tuning_controls, gains
    What gives the plain genetic algorithm its gain, and on which shops? For structures.ipynb.
diversity_measures, diversity_index
    What does the paper's index of diversity measure? For diversity.ipynb.
diversity_treatments
    Does more diversity help the genetic algorithm, and not IWO? For diversity.ipynb.
tuned_conclusions
    Do the paper's conclusions hold once every algorithm is tuned? For structures.ipynb.
other_bases
    Do the structures help algorithms that the paper does not have? For structures.ipynb.
mean_gaps
    The means and intervals that tuned_conclusions and other_bases share.
s8_steering
    Does steering the mutation by diversity help? For extensions.ipynb.
s9_benchmarks
    S9 on public instances, against CP-SAT and the best known makespans. For benchmarks.ipynb.

docs/glossary.md defines the terms.
"""
