"""What the rules run. Each script does one job, and `--help` lists its arguments.

A rule starts one as `python -m workflow.scripts.NAME`. Snakemake's directive `script` would do
too, but it fails if Python's path has a space.

docs/glossary.md defines the terms.
"""

import sys

# If JupyterLab has brought in this module, jsonschema imports it, with no option to prevent that.
# It then spends a second or two on a grammar that nothing here uses, once in every job. With None
# in its place, the import fails at once, and jsonschema goes on without it.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
