"""Imports the file or module that holds a user's algorithm, so that it finds its helpers.

Its *helpers* are the user's other modules that it imports, from its own folder or the current one.
"""

import hashlib
import importlib.util
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from fjsp.errors import InputError


class _Helpers(NamedTuple):
    """Where the algorithm that was imported last finds its helpers."""

    folders: list[Path]
    path_entries: list[str]  # those that were added to sys.path for it
    earlier_modules: set[str]  # those that had been imported before it


_helpers_in_use: _Helpers | None = None


def import_users_code(source: str) -> ModuleType:
    """Import a file or a module by its name. Any failure becomes an InputError with its line."""
    if Path(f"{source}.py").is_file():  # a module in the current folder
        source += ".py"
    try:
        if source.startswith("fjsp.") and not source.endswith(".py"):
            return import_module(source)
        with _as_if_run_alone(source), our_plot_settings_kept():
            if source.endswith(".py"):
                return _import_file(Path(source).resolve())
            _use_helpers_in(Path.cwd())
            return import_module(source)
    except (Exception, SystemExit) as error:
        line = ""  # becomes the last line of the user's file that the traceback passes through
        for frame in traceback.extract_tb(error.__traceback__):
            if frame.filename.endswith(Path(source).name):
                line = f", line {frame.lineno}"
        cause = f"{type(error).__name__}: {error}"
        if isinstance(error, SystemExit):  # as argparse raises if it lacks an argument
            cause = 'it exits when imported. Put its script under `if __name__ == "__main__":`'
        raise InputError(f"{source}{line}: cannot be loaded: {cause}") from None


@contextmanager
def _as_if_run_alone(source: str) -> Iterator[None]:
    """Hide our arguments from a file that began as a script, and undo its change of folder."""
    arguments = sys.argv
    folder = Path.cwd()
    sys.argv = [source]
    try:
        yield
    finally:
        sys.argv = arguments
        os.chdir(folder)


@contextmanager
def our_plot_settings_kept() -> Iterator[None]:
    """Undo what a user's code changes in Matplotlib, such as its backend or `text.usetex`."""
    import matplotlib  # here, since it is slow to load and our own algorithms need none of it

    backend = matplotlib.get_backend(auto_select=False)
    try:
        with matplotlib.rc_context():  # which restores all but the backend
            yield
    finally:
        if backend and matplotlib.get_backend(auto_select=False) != backend:
            matplotlib.use(backend)


def _import_file(path: Path) -> ModuleType:
    """Import a Python file from any folder, or return its module if it is imported already."""
    # The module's name is a hash of path and content, so a notebook imports an edited file anew.
    digest = hashlib.sha256(bytes(path) + path.read_bytes()).hexdigest()
    module_name = f"fjsp_user_{digest[:12]}"
    _use_helpers_in(path.parent)
    if module_name in sys.modules:
        return sys.modules[module_name]

    import_spec = importlib.util.spec_from_file_location(module_name, path)
    assert import_spec and import_spec.loader
    module = importlib.util.module_from_spec(import_spec)
    sys.modules[module_name] = module
    try:
        import_spec.loader.exec_module(module)
    except (Exception, SystemExit):
        del sys.modules[module_name]
        raise
    return module


def _use_helpers_in(folder: Path) -> None:
    """Let imports find the modules in this folder, and after those the current folder's.

    Python keeps one module of each name, but two versions of an algorithm may each have their own
    `operators.py`. So the helpers of the algorithm before this one are forgotten.
    """
    global _helpers_in_use
    folders = [folder] if folder == Path.cwd() else [folder, Path.cwd()]
    if _helpers_in_use and _helpers_in_use.folders == folders:
        return
    if _helpers_in_use:
        _forget(_helpers_in_use)
    new_entries = _add_to_path(folders)
    _helpers_in_use = _Helpers(folders, new_entries, earlier_modules=set(sys.modules))


def _add_to_path(folders: list[Path]) -> list[str]:
    """Append folders to sys.path, where they hide no library, and return the new entries."""
    algorithms_folder = folders[0]
    if algorithms_folder != Path.cwd():
        # Jupyter puts the current folder early on the path, where its `operators.py` would hide the
        # algorithm's. It is taken off here, and comes back as the last of the folders.
        sys.path[:] = [entry for entry in sys.path if entry not in ("", str(Path.cwd()))]
    new_entries = [entry for entry in map(str, folders) if entry not in sys.path]
    sys.path += new_entries
    return new_entries


def _forget(helpers: _Helpers) -> None:
    """Drop the modules that an algorithm imported from its folders, and take those off the path."""
    new_names = set(sys.modules) - helpers.earlier_modules
    helper_names = {name for name in new_names if _lies_in(sys.modules[name], helpers.folders)}
    for name in new_names:
        if name.partition(".")[0] in helper_names:  # a helper, or a module of a helper package
            del sys.modules[name]
    sys.path[:] = [entry for entry in sys.path if entry not in helpers.path_entries]


def _lies_in(module: ModuleType | None, folders: list[Path]) -> bool:
    """Tell whether a module's file, or a package's folder, lies directly in one of the folders."""
    attributes = getattr(module, "__dict__", {})  # a lazy module might import on `getattr`
    places = attributes.get("__path__") or [attributes.get("__file__")]
    return any(isinstance(place, str) and Path(place).parent in folders for place in places)
