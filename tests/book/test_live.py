"""Running pages in the browser, as a reader does it in Chromium.

The tests marked ``live`` need Pyodide: the folder that $PYODIDE names, or else one that a script
in ../shared lays out. $PAGES names the pages to run from top to bottom; by default, all.
"""

import difflib
import html
import io
import json
import os
import re
from pathlib import Path

import nbformat
import pandas as pd
import pytest

from booktools import execute
from booktools.live import visitor
from booktools.live.site import MEGABYTES
from booktools.live.visitor import NOTEBOOK
from booktools.pages import BUILD, GLUE, code_cells, find_page, read, runnable
from lhcore import analyses

SITE = Path(os.environ.get("SITE", BUILD / "html"))
RUNNABLE = runnable()
CHOSEN = [find_page(name) for name in os.environ.get("PAGES", "").split()] or RUNNABLE
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  const drop = new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true});
  document.querySelector('.jp-Cell').dispatchEvent(drop);
}"""


@pytest.fixture
def context():
    from booktools.browser import chromium

    with chromium() as browser:
        context = browser.new_context()
        context.set_default_timeout(180_000)
        yield context


@pytest.fixture
def online(pyodide):
    with visitor.hosts(SITE, pyodide) as hosts:
        yield hosts


@pytest.fixture
def offline(tmp_path):
    """The site, with no Python to be had. Notebooks still open, and can be edited."""
    with visitor.hosts(SITE, tmp_path) as hosts:
        yield hosts


def opened(context, hosts, name="08-rmax"):
    page = context.new_page()
    page.goto(f"{hosts.site}live/index.html?page={name}")
    return ready(page)


def ready(page):
    page.locator("#reset:enabled").wait_for(state="attached")
    return page


def follow(page, words):
    with page.expect_navigation():
        page.get_by_text(words).first.click()
    return ready(page)


def sources(page):
    return page.evaluate(f"[...{NOTEBOOK}.model.cells].map(cell => cell.sharedModel.source)")


def write(page, text):
    """Type at the start of the first cell with code in sight, and wait until that is stored."""
    before = page.get_attribute("body", "data-saved")
    page.locator(".jp-CodeCell .cm-content:visible").first.click()
    page.keyboard.press("ControlOrMeta+Home")
    page.keyboard.insert_text(f"{text}\n")
    page.wait_for_function("old => (document.body.dataset.saved ?? null) !== old", arg=before)


def has(page, text):
    return any(text in source for source in sources(page))


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return Path(download.value.path()).read_bytes()


def run(page, old, new):
    """Type over some code, press Shift+Enter, and return the cell's position."""
    visitor.rewrite(page, position := visitor.position(page, old), old, new)
    page.keyboard.press("Shift+Enter")
    return position


def run_all(page):
    page.click("#run")
    return visitor.outcome(page)


def shown(page, position):
    return json.dumps(visitor.notebook(page).cells[position].outputs, ensure_ascii=False)


def fetched(hosts, library):
    return any(f"/{library}-" in path for path in hosts.sent)


def plant(context, hosts, *records):
    """Store copies, whose files are given as lists of bytes, as an earlier edition did."""
    page = context.new_page()
    page.goto(f"{hosts.site}book/index.html")
    page.evaluate(
        """records => new Promise(done => {
          const request = indexedDB.open('life-histories /the-book/live/', 1);
          request.onupgradeneeded = () => {
            const options = {keyPath: 'id', autoIncrement: true};
            const store = request.result.createObjectStore('copies', options);
            for (const record of records) {
              for (const name in record.files) {
                record.files[name] = new Uint8Array(record.files[name]).buffer;
              }
              store.put(record);
            }
          };
          request.onsuccess = () => done(request.result.close());
        })""",
        list(records),
    )
    page.close()


def said(notebook):
    """Each line that a notebook's code displays, with a word in place of each figure."""
    lines = []
    for output in (output for cell in code_cells(notebook) for output in cell.outputs):
        data = output.get("data", {})
        lines += (output.get("text") or data.get("text/markdown") or data.get(GLUE, "")).split("\n")
        if "image/svg+xml" in data:
            lines.append("a figure")
        for frames in re.findall(r'data-frames="(.*?)"', data.get("text/html", "")):
            lines += [frame[0] for frame in json.loads(html.unescape(frames))]
    # The browser's SymPy is older, and may have to check by numbers a step that ours can prove.
    return [line.replace("✓ checked to 30 digits", "✓ proved") for line in lines if line]


@pytest.mark.live
@pytest.mark.parametrize("source", CHOSEN, ids=lambda page: page.stem)
def test_a_page_runs_and_gives_the_numbers_of_the_site(source, context, online, tmp_path):
    page, errors = context.new_page(), []
    page.goto(f"{online.site}book/{source.stem}.html")
    quoted = set(page.locator(".pasted-text").all_text_contents())
    assert not [path for path in online.sent if path.startswith("/live/") or "pyodide" in path]
    online.sent.clear()
    page.on("pageerror", lambda error: errors.append(error))
    page.get_by_role("link", name="Run this page").click()
    assert visitor.outcome(page)[0] == "ready"
    assert not any(cell.execution_count for cell in code_cells(visitor.notebook(page)))
    at_first = sum(online.sent.values()) / 1e6
    state, _ = run_all(page)
    ran = visitor.notebook(page)
    assert (execute.fault(ran), state, errors) == ("", "done", [])
    assert all(cell.execution_count for cell in code_cells(ran))
    least, most = MEGABYTES
    assert 0.9 * least < at_first <= sum(online.sent.values()) / 1e6 < 1.1 * most

    # A reader's browser has no published tables, and nor has this run.
    here = execute.executed([source], tmp_path)[source]
    assert not "\n".join(difflib.unified_diff(said(here), said(ran), n=0))
    assert quoted <= set(said(ran))


@pytest.mark.live
def test_a_number_is_changed_and_only_what_follows_is_run(context, online, pyodide):
    page = opened(context, online, "04-size-at-maturity")
    sketch = visitor.position(page, "# The sketch")
    derivation = visitor.position(page, "and undo the exponent")
    equations = shown(page, derivation)
    run(page, "young_mass = 1100", "young_mass = 1700")  # before Python has arrived
    assert visitor.outcome(page)[0] == "done"
    assert "1.7 kg" in shown(page, sketch)
    page.get_by_role("img", name="A decision tree").wait_for()
    assert not fetched(online, "sympy") and not page.locator(".out-of-date").count()

    # An error is reported for as long as it is there.
    run(page, "young_mass = 1700", "young_mass = oops")
    assert visitor.outcome(page) == ("stopped", "A cell has an error: name 'oops' is not defined")
    run(page, "young_mass = oops", "young_mass = 1700")
    assert visitor.outcome(page)[0] == "done"

    # A derivation needs those before it, and SymPy, which at first is missing or cut short.
    sympy = next(pyodide.glob("sympy-*.whl"))
    for content in (None, sympy.read_bytes()[:-9]):
        online.replaced[sympy.name] = content
        run(page, "and undo the exponent", "and undo the exponent")
        assert "did not arrive (sympy)" in visitor.outcome(page)[1]
    del online.replaced[sympy.name]
    run(page, "and undo the exponent", "and take a root")
    assert visitor.outcome(page)[0] == "done"
    numbers = re.findall(r"tag\{([\d.]+)", equations)
    assert numbers and re.findall(r"tag\{([\d.]+)", shown(page, derivation)) == numbers
    assert "and take a root" in shown(page, derivation)


@pytest.mark.live
def test_an_endless_cell_is_stopped_and_her_work_and_marks_are_kept(context, online):
    page = opened(context, online, "students/04-size-at-maturity")
    answer = visitor.position(page, "ex-maturity-fishing")
    blank = re.search(r"mass=.*", sources(page)[answer])[0]
    visitor.rewrite(page, answer, blank, "mass=1 / 8,")
    page.keyboard.press("Shift+Enter")
    assert visitor.outcome(page)[0] == "done" and "✓" in shown(page, answer)

    loop = run(page, "young_age = 5", "while True: print('again')\nyoung_age = 5")
    page.get_by_text("The rest of what this cell prints").wait_for()
    page.click("#stop")
    state, status = visitor.outcome(page)
    assert state == "stopped" and "did not finish" in status
    assert has(page, "while True")

    # Nor does it run again after a reload in mid-run, even for a figure that needs it.
    run(page, "print('again')", "print('anew')")
    page.get_by_text("anew\nanew").wait_for()
    page.reload()
    saved = downloaded(ready(page), page.locator("#download")).decode()
    assert "mass=1 / 8" in saved and "✓" in saved and "while True" in saved
    sketch = run(page, "# The sketch", "# The sketch")
    state, status = visitor.outcome(page)
    assert state == "stopped" and "did not finish" in status
    assert not visitor.notebook(page).cells[loop].execution_count

    run(page, "while True: print('anew')\nyoung_age = 5", "young_age = 6")
    page.wait_for_function(f"{NOTEBOOK}.model.cells.get({sketch}).executionCount")
    assert "aged 6" in shown(page, sketch) and "did not finish" not in page.inner_text("#status")


@pytest.mark.live
def test_a_copy_stored_by_an_earlier_release_opens_with_its_file(context, online):
    """The record is as commit 915f711 wrote it. Never edit it to suit the code."""
    record = json.loads((Path(__file__).parent / "stored/copy-915f711.json").read_text("utf-8"))
    plant(context, online, record)
    page = follow(opened(context, online, "your-mortality"), "your copy of")
    assert sources(page) == [cell["source"] for cell in record["cells"]]
    assert "Run all" in page.inner_text("#status")
    assert run_all(page)[0] == "done"
    assert "Sandaal på Øen" in "".join(said(visitor.notebook(page)))


@pytest.mark.live
def test_a_file_goes_in_and_its_results_come_out(context, online, tmp_path):
    page = opened(context, online, "your-mortality")
    # Not UTF-8, and dropped while Python is still loading.
    text = "name;max_age\nSandaal på Øen;7,5\nTorsk;25\n".encode("cp1252")
    page.evaluate(DROP, ["mine fisk.csv", list(text)])
    (csv := tmp_path / "mine fisk.csv").write_bytes(text)
    xlsx = tmp_path / "Anna's.xlsx"
    pd.DataFrame({"name": ["eel"], "max_age": [40]}).to_excel(xlsx, index=False)

    def check(file):
        assert visitor.outcome(page)[0] == "done"
        table = downloaded(page, page.locator("a[download='mortality.csv']"))
        found, expected = pd.read_csv(io.BytesIO(table)), analyses.mortality(file).table
        assert list(found["name"]) == list(expected["name"])
        assert list(found.mortality) == pytest.approx(list(expected.mortality), 1e-3, nan_ok=True)
        assert downloaded(page, page.locator("a[download$='.png']")).startswith(b"\x89PNG")

    def choose(file):
        page.set_input_files("#file", file)
        page.wait_for_function(f"n => {NOTEBOOK}.model.toString().includes(n)", arg=file.name)

    page.wait_for_function(f"{NOTEBOOK}.model.toString().includes('mine fisk')")
    check(csv)
    requests = len(online.asked)
    (bad := tmp_path / "notes.csv").write_text("colour\nblue\n")
    choose(bad)
    assert visitor.outcome(page)[0] == "stopped"
    assert not page.locator(".jp-Cell:not(.out-of-date) a[download='mortality.csv']").count()
    choose(xlsx)
    check(xlsx)
    only_code = r"GET \S*(/live/build/|\.whl(\?[0-9a-f]{64})? )"  # Our wheels carry their hash.
    assert all(re.match(only_code, line) for line in online.asked[requests:])

    # After a restart the file is still there, and one that a cell saves can be downloaded.
    cell = {"cell_type": "code", "source": "open('size.txt', 'w').write(str(len(report.summary)));"}
    page.evaluate(f"cell => {NOTEBOOK}.model.sharedModel.addCell(cell) && null", cell)
    page.get_by_title("Restart the kernel").first.click()
    page.locator(".jp-Dialog .jp-mod-accept").click()
    page.get_by_text("Loading Python").wait_for()
    run(page, "size.txt", "size.txt")
    assert downloaded(page, page.get_by_text("Download size.txt")) == b"1"


@pytest.mark.live
def test_a_library_that_does_not_arrive_is_named(context, online, pyodide):
    online.replaced[next(pyodide.glob("matplotlib-*.whl")).name] = None
    state, status = visitor.outcome(opened(context, online))
    assert state == "failed" and "matplotlib" in status


@pytest.mark.browser
def test_every_chapter_and_how_to_has_a_button_and_a_notebook():
    for source in RUNNABLE:
        page = (SITE / f"book/{source.stem}.html").read_text("utf-8")
        assert f'"../live/index.html?page={source.stem}">Run this page' in page
        notebook = nbformat.read(SITE / f"live/pages/{source.stem}.ipynb", 4)
        takes_a_file = any(re.search("^FILE = ", c.source, re.M) for c in code_cells(notebook))
        assert takes_a_file == source.stem.startswith("your-")


@pytest.mark.browser
def test_opened_from_disk_it_says_what_to_do(context):
    page = context.new_page()
    page.goto((SITE / "book/08-rmax.html").as_uri())
    page.get_by_role("link", name="Run this page").click()
    page.get_by_text("make serve").wait_for()
    assert not page.is_visible("#bar")


@pytest.mark.browser
def test_a_missing_runtime_or_page_is_explained(context, offline):
    state, status = visitor.outcome(opened(context, offline))
    assert state == "failed" and offline.runtime in status
    page = context.new_page()
    page.goto(f"{offline.site}live/index.html?page=99-absent")
    assert "no such page" in visitor.outcome(page)[1]


@pytest.mark.browser
def test_edits_last_until_the_page_is_reset(context, offline):
    page = opened(context, offline)
    original = sources(page)
    write(page, "# mine")
    page.close()
    assert not has(opened(context, offline, "students/08-rmax"), "# mine")
    assert has(page := opened(context, offline), "# mine")
    saved = nbformat.reads(downloaded(page, page.locator("#download")).decode(), 4)
    nbformat.validate(saved)
    assert [cell.source for cell in saved.cells[1:]] == sources(page)
    assert saved.cells[0].metadata.tags == ["install"]
    page.on("dialog", lambda dialog: dialog.accept())
    with page.expect_navigation():
        page.click("#reset")
    assert sources(ready(page)) == original
    assert sources(opened(context, offline)) == original


@pytest.mark.browser
def test_a_download_is_named_after_the_student(context, offline):
    page = opened(context, offline, "students/your-rmax")
    visitor.rewrite(page, visitor.position(page, "YOUR_NAME"), '""', '"Ana/María Silva"')
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.suggested_filename == "Ana-María-Silva-your-rmax.ipynb"


@pytest.mark.browser
def test_a_new_edition_neither_erases_edits_nor_hides_behind_them(context, offline):
    write(page := opened(context, offline), "# on the old")
    new = json.loads((SITE / "live/pages/08-rmax.ipynb").read_text("utf-8"))
    new["cells"][0]["source"], new["metadata"]["edition"] = "# Corrected", "second"
    offline.replaced["pages/08-rmax.ipynb"] = json.dumps(new).encode()
    page.reload()
    assert has(ready(page), "# Corrected") and not has(page, "# on the old")
    assert "new edition" in page.inner_text("#copies")
    write(page, "# on the new")
    assert has(follow(page, "your copy of"), "# on the old") and not has(page, "# on the new")
    assert has(follow(page, "Open the new edition"), "# on the new")
    offline.replaced["pages/08-rmax.ipynb"] = None  # A page that has left the book
    assert has(opened(context, offline), "# on the new")


@pytest.mark.browser
def test_two_tabs_say_so_and_do_not_overwrite_each_other(context, offline):
    write(first := opened(context, offline), "# shared")
    assert not first.is_visible("#tabs")
    second = opened(context, offline)
    for tab in (first, second):
        tab.get_by_text("open in another tab").wait_for()
    write(first, "# first")
    write(second, "# second")
    assert has(third := opened(context, offline), "# second")
    assert has(follow(third, "your copy of"), "# first")
    first.close()
    third.close()
    second.get_by_text("open in another tab").wait_for(state="hidden")


@pytest.mark.browser
def test_a_copy_in_the_first_stored_format_still_opens(context, offline):
    """Readers hold records like this one. Never edit it to suit the code."""
    record = {
        "id": 1,
        "format": 1,
        "page": "08-rmax",
        "edition": "0123456789abcdef",
        "saved": 1_800_000_000_000,
        "cells": [{"cell_type": "markdown", "id": "a", "metadata": {}, "source": "Old work"}],
        "files": {},
    }
    plant(context, offline, record, {"id": 2, "format": 2, "page": "08-rmax"})
    page = opened(context, offline)
    assert page.locator("#copies a").count() == 1
    assert sources(follow(page, "your copy of")) == ["Old work"]


@pytest.mark.browser
def test_it_opens_whole_without_python_and_a_slider_takes_the_arrow_keys(context, offline):
    page = opened(context, offline, "04-size-at-maturity")
    site = read(find_page("4"))
    alts = [c.metadata.mystnb.image.alt for c in code_cells(site) if "mystnb" in c.metadata]
    for alt in alts:
        page.get_by_role("img", name=alt).wait_for()
    derivation = page.locator(".jp-CodeCell", has_text="and undo the exponent").first
    derivation.locator("mjx-container[display=true]").first.wait_for()
    slider, caption = page.locator(".explorer input"), page.locator(".explorer output")
    before = int(slider.input_value()), caption.inner_text()
    slider.focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowUp")
    assert int(slider.input_value()) == before[0] + 2 and caption.inner_text() != before[1]


@pytest.mark.browser
@pytest.mark.parametrize("name", ["04-size-at-maturity", "students/04-size-at-maturity"])
def test_an_address_can_name_an_exercise(context, offline, name):
    page = opened(context, offline, f"{name}#ex-maturity-exponent")
    page.locator(".jp-RenderedMarkdown", has_text="Text and figures under").wait_for()
    heading = page.get_by_role("heading", name="any exponent of production")
    top = page.locator(".jp-Notebook").bounding_box()["y"]
    assert 0 <= heading.bounding_box()["y"] - top < 100


@pytest.mark.browser
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_fault(context, offline, scheme):
    from axe_playwright_python.sync_playwright import Axe

    page = context.new_page()
    page.emulate_media(color_scheme=scheme)
    page.goto(f"{offline.site}live/index.html?page=your-mortality")
    page.locator(".jp-RenderedMarkdown", has_text="Text and figures under").wait_for()
    assert page.get_attribute("body", "data-jp-theme-light") == str(scheme == "light").lower()
    page.locator(".jp-CodeCell .cm-content:visible").first.scroll_into_view_if_needed()
    rules = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}
    found = Axe().run(page, options=rules).response["violations"]
    assert [(fault["id"], node["html"]) for fault in found for node in fault["nodes"]] == []


@pytest.mark.browser
def test_it_fits_a_phone(context, offline):
    page = context.new_page()
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto(f"{offline.site}live/index.html?page=08-rmax")
    page.locator(".jp-RenderedMarkdown", has_text="Text and figures under").wait_for()
    notebook = page.locator(".jp-Notebook").bounding_box()
    # The line of status is left out, since here it is the long one about the lack of Python.
    assert notebook["height"] + page.locator("#status").bounding_box()["height"] > 0.85 * 640
    for node in ("document.documentElement", f"{NOTEBOOK}.content.outerNode"):
        assert page.evaluate(f"{node}.scrollWidth") <= 360
    assert page.is_visible("#stop") and not page.is_visible("#download")
    page.click("#more")
    assert page.is_visible("#download")


@pytest.mark.browser
def test_a_browser_that_stores_nothing_says_so(context, offline):
    context.add_init_script("IDBFactory.prototype.open = () => { throw new Error('denied') }")
    assert "not keeping your edits" in opened(context, offline).inner_text("#not-kept")
