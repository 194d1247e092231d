"""What the Snakefile calls. These modules need the `workflow` extra and a checkout."""
