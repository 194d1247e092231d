"""Starts 200 notebook kernels, 8 at a time, as the workflow does.

It counts those that fail, or end without closing a file.
"""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat

CODE = "import os; log = open(os.environ['LOG'], 'w'); log.write('ran')"

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CODE)])
        nbformat.write(notebook, source := f"{folder}/source.ipynb")

        def start(number):
            arguments = [source, "{}", f"{folder}/failed{number}.log", f"{folder}/{number}.ipynb"]
            command = [sys.executable, "-m", "workflow.scripts.execute", *arguments]
            log = Path(folder, f"{number}.txt")
            failed = subprocess.call(command, env=os.environ | {"LOG": str(log)})
            return failed or not log.read_text()

        with ThreadPoolExecutor(8) as pool:
            failures = sum(map(bool, pool.map(start, range(200))))
    print(f"{failures} of 200 kernels failed")
    sys.exit(bool(failures))
