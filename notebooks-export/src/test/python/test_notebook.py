import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient


@pytest.mark.parametrize(("moved", "pictures"), [("eyam", 4), ("unsampled", 1)], indirect=["moved"])
def test_the_notebook_runs_after_a_move(moved: Path, pictures: int, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(moved / "posterior.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(moved)}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == pictures


@pytest.mark.parametrize("moved", ["odd"], indirect=True)
def test_the_script_runs_from_any_folder(moved: Path) -> None:
    subprocess.run([sys.executable, moved / "plot_posterior.py"], cwd=moved.parent, check=True)
    assert {file.stem for file in (moved / "plots").glob("*.pdf")} == {"fit", "marginals", "pairs", "traces"}
