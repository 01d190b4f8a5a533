"""Every notebook runs, its solutions pass its checks, and the stored copy is what it gives now."""

import base64
import copy
import re
from io import BytesIO

import matplotlib
import nbformat
import numpy as np
import pytest
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from PIL import Image

from ionoteach.language import LANGUAGES, _, set_language
from tests.cells import is_fixed_picture
from tools import lessons
from tools.notebooks import execute

LESSONS = [name for name in lessons.NAMES if "01" <= name[:2] <= "09"]


def picture(output):
    return np.asarray(Image.open(BytesIO(base64.b64decode(output.data["image/png"]))).convert("L"))


def without_pictures(cell):
    cell = copy.deepcopy(cell)
    for output in cell.get("outputs", []):
        if "image/png" in output.get("data", {}):
            output.data["image/png"] = "picture"
            output.data["text/html"] = re.sub('base64,[^"]*', "", output.data.get("text/html", ""))
    return cell


def assert_fresh(stored, fresh):
    advice = "is stale: run `python -m tools.notebooks`"
    assert len(stored.cells) == len(fresh.cells), f"the notebook {advice}"
    # Another release of matplotlib draws the same figure with other pixels.
    same_pixels = stored.metadata.ionoteach.matplotlib == matplotlib.__version__
    for old, new in zip(stored.cells, fresh.cells, strict=True):
        assert without_pictures(old) == without_pictures(new), f"{old.id} {advice}"
        for before, now in zip(old.get("outputs", []), new.get("outputs", []), strict=True):
            if same_pixels and "image/png" in before.get("data", {}):
                a, b = picture(before).astype(int), picture(now).astype(int)
                assert a.shape == b.shape, f"the picture of {old.id} {advice}"
                assert np.sum(abs(a - b) > 64) < 20, f"the picture of {old.id} {advice}"


@pytest.fixture(scope="module")
def kernel():
    """One kernel for all lessons: starting it and importing take as long as a lesson does."""
    manager = AsyncKernelManager()
    run_sync(manager.start_kernel)()
    yield manager
    run_sync(manager.shutdown_kernel)(now=True)


@pytest.fixture
def run(kernel, tmp_path):
    """Runs a notebook with no names defined, in an empty folder, and lets no warning pass."""
    forget = f"""
import gc, os, ipywidgets, ionoteach
os.chdir({str(tmp_path)!r})
ionoteach.set_language("en")
ipywidgets.Widget.close_all()
gc.collect()
gc.freeze()  # or each new explorer searches all that has been imported for garbage
get_ipython().reset()
"""

    def run_alone(notebook):
        cells = [nbformat.v4.new_code_cell(forget)]
        execute(nbformat.v4.new_notebook(cells=cells, metadata={"ionoteach": {}}), kernel)
        execute(notebook, kernel)
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        assert not [output.text for output in outputs if output.get("name") == "stderr"]
        return outputs

    return run_alone


def test_the_shared_kernel_forgets(run):
    notebook = lessons.notebook("00-start", "en")
    notebook.cells = [nbformat.v4.new_code_cell("assert 'left' not in dir()\nleft = 1\nleft")]
    assert run(notebook) == run(notebook)


@pytest.mark.parametrize("language", ["en", pytest.param("id", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", lessons.NAMES)
def test_notebook_runs_unanswered_and_is_fresh(name, language, run):
    notebook = lessons.notebook(name, language)
    length = len(notebook.cells)
    # A plot has no check. Its solution must work for a student who skipped the other exercises.
    solutions = sorted(lessons.solutions(name), key=lambda solution: not solution[1])
    code = [f"assert {call}.correct is None" if call else plot for plot, call in solutions]
    notebook.cells.append(nbformat.v4.new_code_cell("\n".join(code)))
    run(notebook)
    del notebook.cells[length:]
    assert_fresh(nbformat.read(lessons.stored_path(name, language), 4), notebook)


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", [name for name in lessons.NAMES if lessons.solutions(name)])
def test_notebook_runs_with_its_solutions_typed_in(name, language, run):
    notebook = lessons.solved(name, language)
    notebook.cells = [cell for cell in notebook.cells if not is_fixed_picture(cell.source)]
    printed = "".join(output.get("text", "") for output in run(notebook))
    set_language(language)
    assert _("This uses the course's function, until yours passes its check.") not in printed


def test_a_changed_word_number_or_picture_is_stale():
    stored = nbformat.read(lessons.stored_path("02-example", "en"), 4)
    stored.metadata.ionoteach.matplotlib = matplotlib.__version__
    assert_fresh(stored, stored)
    text = nbformat.writes(stored)
    for old, new in [("five readings", "six readings"), ("height: 114.5 km", "height: 114.6 km")]:
        with pytest.raises(AssertionError, match="stale"):
            assert_fresh(stored, nbformat.reads(text.replace(old, new), 4))

    changed = copy.deepcopy(stored)
    outputs = (output for cell in changed.cells for output in cell.get("outputs", []))
    output = next(output for output in outputs if "image/png" in output.get("data", {}))
    pixels, file = picture(output).copy(), BytesIO()
    pixels[:8, :8] = 0
    Image.fromarray(pixels).save(file, "png")
    output.data["image/png"] = base64.b64encode(file.getvalue()).decode()
    with pytest.raises(AssertionError, match="picture"):
        assert_fresh(stored, changed)


@pytest.mark.parametrize("name", LESSONS)
def test_lesson_has_widgets_exercises_and_pictures(name):
    folds = [tag for cell in lessons.source_cells(name) for tag in cell.metadata.get("tags", ())]
    assert folds.count("solution") == folds.count("hint") >= 3
    assert "explanation" in folds
    stored = nbformat.read(lessons.stored_path(name, "en"), 4)
    assert "widgets" not in stored.metadata
    code = [cell for cell in stored.cells if cell.cell_type == "code"]
    widgets = [cell for cell in code if re.search(r"(?m)^\w*[ =]*widgets\.", cell.source)]
    assert widgets
    for cell in widgets:
        assert any("image/png" in output.get("data", {}) for output in cell.outputs), cell.id
    assert any("plt.subplots" in cell.source for cell in code)
    assert "10-questions.ipynb#cell-id=glossary" in stored.cells[0].source


@pytest.mark.parametrize("name", lessons.NAMES)
def test_links_lead_to_a_cell(name):
    text = "\n".join(cell.source for cell in lessons.source_cells(name))
    links = re.findall(r"\]\(([\w-]+)\.ipynb(?:#cell-id=([\w-]+))?\)", text)
    assert len(links) == text.count(".ipynb") > 0
    for target, cell_id in links:
        ids = [cell.id for cell in lessons.source_cells(target)]
        assert not cell_id or cell_id in ids, f"{target} has no cell {cell_id}"


@pytest.mark.parametrize("name", sorted(set(lessons.NAMES) - {"10-questions"}))
def test_the_stated_times_are_honest_and_no_sitting_is_long(name):
    stated = [int(m) for m in re.findall(r"(\d+) minutes", lessons.source_cells(name)[0].source)]
    assert stated == pytest.approx(lessons.sittings(name), abs=5)
    assert max(stated + lessons.sittings(name)) <= 45
