"""The code that runs in the reader's Python, tried here without a browser."""

import io
import subprocess
import sys
import zipfile
from importlib import import_module
from importlib.util import find_spec
from types import SimpleNamespace

import pytest

from booktools import cells
from booktools.live.kernel.libraries import Libraries
from booktools.live.kernel.outputs import Rationed
from booktools.live.kernel.plan import History, Page
from booktools.live.notebooks import first_imports
from booktools.pages import ROOT, find_page, read, runnable


class Kernel:
    """Runs a cell as the page does: after whatever the plan says that it needs."""

    def __init__(self, *sources):
        self.sources, self.history, self.space = list(sources), History(), {}

    def run(self, cell):
        """Return what had to be run first: a position for a whole cell, or else the code."""
        steps = self.history.steps_before(cell, Page(self.sources))
        for position, code in [*steps, (cell, None)]:
            exec(code or self.sources[position], self.space)
            self.history.record(code or self.sources[position])
        return [code or position for position, code in steps]


def test_only_what_is_needed_runs_and_only_once():
    kernel = Kernel("a = 1", "b = 1 / 0", "c = a + 1", "d = c * 2")
    assert kernel.run(3) == [0, 2] and kernel.space["d"] == 4
    assert kernel.run(3) == []


def test_a_number_that_was_changed_but_not_run_is_used():
    kernel = Kernel("a = 1", "c = a + 1", "d = c * 2")
    kernel.run(2)
    kernel.sources[0] = "a = 10  # mine"
    assert kernel.run(2) == [0, 1] and kernel.space["d"] == 22
    kernel.sources[0] = "a = 10  # A comment changes nothing."
    assert kernel.run(2) == []


def test_running_a_cell_again_outdates_what_was_made_from_it():
    kernel = Kernel("a = object()", "b = [a]", "same = b[0] is a")
    kernel.run(2)
    kernel.run(0)
    assert kernel.run(2) == [1] and kernel.space["same"]


def test_a_name_used_twice_has_the_meaning_nearest_above():
    kernel = Kernel("M = 0.2", "theirs = M", "M = 0.5", "mine = M")
    for cell in (3, 1, 3, 1):
        kernel.run(cell)
        assert (kernel.space["mine"], kernel.space.get("theirs", 0.2)) == (0.5, 0.2)
    kernel = Kernel("a = b = 1", "b = 2", "c = a + b")
    kernel.run(1)
    assert kernel.run(2) == [0, 1] and kernel.space["c"] == 3


def test_a_cell_that_alters_an_object_is_run_too():
    kernel = Kernel("x = {}", "x['a'] = 1", "x.update(b=2)", "len(x)", "y = sorted(x)")
    assert kernel.run(4) == [0, 1, 2] and kernel.space["y"] == ["a", "b"]


def test_a_function_may_use_a_name_from_below_it():
    kernel = Kernel("def twice():\n    return 2 * k", "k = 3", "y = twice()")
    kernel.run(2)
    assert kernel.space["y"] == 6


def test_an_import_is_taken_without_the_rest_of_its_cell():
    kernel = Kernel("from math import pi, tau\nimport xml.dom\n1 / 0", "y = pi, xml.dom")
    assert kernel.run(1) == ["from math import pi", "import xml.dom"]


def test_the_set_up_is_run_line_by_line_as_it_is_needed():
    set_up = "from os import getcwd as setup, sep\nimport absent\nsetup()\nx = sep\ny = absent.y"
    steps = Kernel(set_up, "z = x").run(1)
    assert steps == ["from os import getcwd as setup", "from os import sep", "setup()", "x = sep"]


def test_cells_that_are_not_python_upset_nothing():
    page = Page(["def (", "return", "nonlocal x", "%pip install x\na = 1", "", "b = a"])
    assert History().steps_before(5, page) == [(3, None)]
    assert History().steps_before(0, page) == []


def test_a_cell_that_failed_is_not_trusted():
    kernel = Kernel("a = 1", "b = a")
    kernel.run(1)
    kernel.history.record("a = 2\n1 / 0", succeeded=False)
    assert kernel.run(1) == [0]


def test_followers_are_those_that_depend_on_a_cell():
    page = Page(["import math\na = 1", "b = a", "c = math.pi", "d = b", "a = 2", "e = a"])
    assert page.followers(0) == [1, 3]


@pytest.mark.parametrize("source", runnable(), ids=lambda page: page.stem)
def test_no_figure_waits_for_a_derivation(source):
    code = cells.cells(read(source))
    page = Page([cell.source for cell in code])
    for figure in (i for i, cell in enumerate(code) if cell.figure and not cell.solution):
        assert not any("Derivation" in page.pieces[i].sets for i in page.needed_by(figure))
    assert first_imports(read(source))


def loaded_for_first_figure(chapter):
    imports = first_imports(read(find_page(str(chapter))))
    code = "\n".join([*imports, "setup()", "import sys", "print(*sys.modules)"])
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True, timeout=120)
    return set(loaded.split())


def test_the_imports_for_a_first_figure_include_its_model():
    assert "lhcore.maturity" in loaded_for_first_figure(4)


# Chapter 13's model is written in SciPy's special functions.
@pytest.mark.parametrize("chapter", [n for n in range(1, 17) if n != 13])
def test_the_imports_for_a_first_figure_bring_in_no_slow_library(chapter):
    assert not {"pandas", "scipy", "sympy"} & loaded_for_first_figure(chapter)


def test_a_library_is_fetched_when_imported_and_again_if_it_did_not_arrive(tmp_path, monkeypatch):
    wheel = io.BytesIO()
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("late_library/__init__.py", "from .part import value")
        archive.writestr("late_library/part.py", "value = 7")
    entry = {
        "name": "late",
        "address": "late.whl",
        "sha256": "",
        "imports": ["late_library"],
        "links": [],
        "shared": False,
    }
    arriving = [None, wheel.getvalue()]
    finder = Libraries({"late": entry}, lambda *_: arriving.pop(0), SimpleNamespace())
    monkeypatch.setattr("site.getsitepackages", lambda: [str(tmp_path)])
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path, finder])
    assert find_spec("late_library") and len(arriving) == 2
    with pytest.raises(ImportError, match=r"did not arrive \(late\)"):
        import_module("late_library")
    assert import_module("late_library").value == 7


@pytest.mark.parametrize(
    ("line", "times"), [("x\n", 100_000), ("x" * 1_000_000, 2)], ids=["many", "long"]
)
def test_a_flood_of_text_is_cut_short_until_the_next_cell(line, times):
    stream = Rationed(shown := io.StringIO())
    for _ in range(times):
        stream.write(line)
    assert len(shown.getvalue()) < len(line) * times / 5
    assert shown.getvalue().count("not shown") == 1
    stream.renew()
    print("more", file=stream, flush=True)
    assert shown.getvalue().endswith("more\n")
