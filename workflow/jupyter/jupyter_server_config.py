"""Makes JupyterLab open the executed notebooks read-only. ./run puts this folder on its path.

They still run. But JupyterLab would otherwise save each one that is merely opened, with the local
Python's version in it, and would save whatever a run by hand left in place of the results.
"""

from pathlib import Path

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager


class ContentsManager(AsyncLargeFileManager):
    """Jupyter's usual access to files."""

    def is_writable(self, path: str) -> bool:
        """Tell JupyterLab whether to offer saving a file. "Save As" works in any case."""
        is_executed = "/notebooks/executed/" in Path(self.root_dir, path).as_posix()
        return not (is_executed and path.endswith(".ipynb")) and super().is_writable(path)


c = get_config()  # type: ignore[name-defined]  # noqa: F821  (Jupyter provides it)
c.ServerApp.contents_manager_class = ContentsManager
