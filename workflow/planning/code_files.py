"""The code behind each job. An edit to it reruns the job, and outdates the runs in the cache."""

import ast
import hashlib
import os
import site
import sys
import sysconfig
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TypedDict

from fjsp.locations import PROJECT, project_file, short_path, working_folder
from fjsp.registry import CPSAT, is_users, resolve, users_source_file
from fjsp.solver.parameters import PAPER
from workflow.receipts import fingerprint

# Patterns of files in the package `fjsp`. No file reader is among them: a job's parameters
# include the digest of its instance, which changes if a reader understands the file differently.
SOLVER = (
    "problem/*.py",
    "solver/**/*.py",
    "registry.py",
    "experiment/runs.py",
    "experiment/planned_run.py",
    "experiment/global_random.py",
)
KERNELS = ("solver/kernels/*.py",)
EXTENSIONS = ("extensions/**/*.py",)
FOR_USERS = ("plain.py", "solving.py")  # what else a user's algorithm may call
TUNER = tuple(f"experiment/{name}.py" for name in ("tuning", "proposals", "racing", "ranges"))
ANALYSIS = ("analysis/*.py", "replication/**/*.py", "gantt.py", "fonts.py")

# Code that uses one of these names may load a file that no import statement names.
_DYNAMIC_IMPORTS = {
    "import_module",
    "spec_from_file_location",
    "__import__",
    "exec",
    "run_path",
    "run_module",
}


class Code(TypedDict):
    """One version of an algorithm's code."""

    digest: str
    users_files: list[str]  # the algorithm's own file first; empty for an algorithm of ours


def in_project(path: str) -> str:
    """Return the path by which a rule names a file of the project, wherever that is installed."""
    return short_path(project_file(path))


@cache
def package_files(*patterns: str) -> list[str]:
    """Return the files of the package `fjsp` that match any of these patterns."""
    package = project_file("src/fjsp")
    return sorted(short_path(file) for pattern in patterns for file in package.glob(pattern))


def our_files(spec: str) -> list[str]:
    """Return our files of code that can change an algorithm's runs. Plot code cannot."""
    if spec in PAPER:  # S1 to S7, which use none of our extensions
        return package_files(*SOLVER)
    return package_files(*SOLVER, *EXTENSIONS, *(FOR_USERS if is_users(spec) else ()))


@cache
def code_of(spec: str) -> Code:
    """Return an algorithm's code as it is now."""
    users_files = []
    if source := users_source_file(spec):
        resolve(spec)  # since it may add folders to the import path
        helpers = _users_files(source) - {source}
        users_files = [short_path(file) for file in [source, *sorted(helpers)]]
    return Code(digest=code_digest(spec, users_files), users_files=users_files)


def code_digest(spec: str, users_files: list[str]) -> str:
    """Return a hash of an algorithm's code and libraries, wherever these are installed."""
    libraries = ["numba", "numpy", *(["ortools"] if spec == CPSAT else [])]
    users_code = []
    for file in users_files:
        from_algorithm = os.path.relpath(file, Path(users_files[0]).absolute().parent)
        users_code.append([from_algorithm, _file_hash(file)])
    versions = [sys.version_info[:2], *map(version, libraries)]
    return fingerprint(content_hash(our_files(spec)), users_code, versions)


def content_hash(files: Iterable[str]) -> str:
    """Return one hash of what these files held when this process first looked."""
    hashes = "".join(_file_hash(file) for file in files)
    return hashlib.sha256(hashes.encode()).hexdigest()[:16]


@cache  # Snakemake may ask again after a job has started, and must get the same answer
def _file_hash(file: str) -> str:
    return hashlib.sha256(Path(file).read_bytes()).hexdigest()


def _users_files(source: Path) -> set[Path]:
    """Return the file of a user's algorithm, its package, and all of the user's that they import.

    If any of these imports by other means than a statement, every file beside it counts too.
    """
    top = source  # the file, or the outermost package that it is part of
    while (top.parent / "__init__.py").exists():
        top = top.parent
    files = _python_files(top)
    if _holds_libraries(top.parent):
        return files  # its neighbours are other installed libraries

    on_path = [Path(os.path.abspath(entry)) for entry in sys.path]
    folders = {top.parent, working_folder()}
    folders |= {folder for folder in on_path if not _holds_libraries(folder)}
    unread = list(files)
    while unread:
        new_files = _imported_files(unread.pop(), folders) - files
        files |= new_files
        unread += new_files
    return files


def _holds_libraries(folder: Path) -> bool:
    """Tell whether a folder of modules is Python's, the installer's or this project's."""
    libraries = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    is_ours = folder == PROJECT / "src"
    return is_ours or any(map(folder.is_relative_to, libraries))


def _python_files(path: Path) -> set[Path]:
    """Return the Python files under a folder, or a file itself, or nothing if neither exists."""
    candidates = path.rglob("*.py") if path.is_dir() else [path]
    return {file for file in candidates if file.is_file() and not _is_editors_copy(file)}


def _is_editors_copy(file: Path) -> bool:
    return file.name.startswith(".") or file.parent.name.startswith(".ipynb")


def _imported_files(file: Path, folders: Iterable[Path]) -> set[Path]:
    """Return the modules and packages in these folders that a file may import."""
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):
        return set()  # if the algorithm needs this file, its job will report the fault
    module_names = set()
    other_names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            module_names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            module_names.add(node.module)
        elif isinstance(node, ast.Name):
            other_names.add(node.id)
        elif isinstance(node, ast.Attribute):
            other_names.add(node.attr)

    files = set()
    for name in {module_name.partition(".")[0] for module_name in module_names} - {"fjsp"}:
        for folder in folders:
            files |= _python_files(folder / f"{name}.py")
            if (folder / name).is_dir():
                files |= _python_files(folder / name)
    if not _DYNAMIC_IMPORTS.isdisjoint(other_names):
        for neighbour in file.parent.iterdir():
            if neighbour.suffix == ".py" or (neighbour / "__init__.py").exists():
                files |= _python_files(neighbour)
    return files
