"""Starts 200 notebook kernels, 8 at a time, as the workflow does, and counts the failures."""

import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import nbformat

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1 + 1")])
        nbformat.write(notebook, source := f"{folder}/source.ipynb")

        def start(number):
            arguments = [source, "{}", f"{folder}/failed{number}.log", f"{folder}/{number}.ipynb"]
            return subprocess.call([sys.executable, "-m", "workflow.scripts.execute", *arguments])

        with ThreadPoolExecutor(8) as pool:
            failures = sum(map(bool, pool.map(start, range(200))))
    print(f"{failures} of 200 kernel starts failed")
    sys.exit(bool(failures))
