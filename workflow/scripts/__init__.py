"""What the Snakefile and its rules call. None of it is part of the installed package."""

import sys

# jsonschema imports this if JupyterLab brought it in. It spends a second or two building a
# grammar for a format that nothing here checks, once in every job.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
