# Targets under their released names. src/fjsp/released has the table.

from fjsp import released

for old, new in released.TARGETS.items():

    rule:
        """A released name of another target."""
        name:
            old
        input:
            getattr(rules, new).output or getattr(rules, new).input,


# A committed file that has moved, if it is asked for by its old path.
MOVED = {f"figures/{Path(file).name}": file for n in NOTEBOOKS.values() for file in n.outputs}
MOVED = {old: new for old, new in MOVED.items() if old in TYPED and old != new}
if MOVED and study.published:

    rule moved_file:
        """Copies a figure or table to its released path."""
        input:
            lambda w: MOVED[w.file],
        output:
            "{file}",
        wildcard_constraints:
            file=jobs.one_of(MOVED),
        localrule: True
        shell:
            "cp {input:q} {output:q}"
