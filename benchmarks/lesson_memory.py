"""The memory of a student's kernel, after each lesson has run. It needs the `benchmark` extra."""

import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

MEASURE = "import psutil; print(round(psutil.Process().memory_info().rss / 1e6))"

for path in sorted((Path(__file__).parents[1] / "notebooks").glob("[0-9]*.ipynb")):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(MEASURE))
    with tempfile.TemporaryDirectory() as folder:
        NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    print(path.stem, notebook.cells[-1].outputs[0].text.strip(), "MB")
