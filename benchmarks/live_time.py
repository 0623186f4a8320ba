"""Seconds from "Run this page" to a figure drawn with the reader's own number, now and before.

It needs the built book, and a copy of Pyodide in the folder that $PYODIDE names. The earlier
edition is built from the repository's history the first time, which takes about two minutes, unless
$EARLIER_SITE names its built site. The visits then take about forty minutes; naming some pages, as
in ``live_time.py 08-rmax``, visits only those, and leaves the stored result alone.

Every visit is a first one, and the two editions take turns. Everything comes over loopback, so a
reader must add the time of the download. She types her number as soon as its cell appears. That is
the earlier edition's best case: it ran every cell by itself, and so used her number on its way.
"""

import csv
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from nbformat import NotebookNode

from booktools.browser import chromium
from booktools.live import visitor
from booktools.live.kernel.plan import Page
from booktools.live.visitor import NOTEBOOK, PATIENCE
from booktools.pages import BUILD, ROOT, BookError
from booktools.released import unpack

RESULT = ROOT / "benchmarks/results/live_time.csv"
EARLIER = "915f711"
PAIRS = 5  # Of visits to each page. One pair's ratio can be a tenth away from the next.
# Chapters in which both editions have a number in sight that a figure follows. For each, what is
# typed over and what is typed: in the earlier edition, and in this one.
EDITS = {
    "01-growth": [("8000, 0.2", "8000, 0.25"), ("k = 0.113", "k = 0.14")],
    "02-fitness": [("alpha = 4", "alpha = 5"), ("alpha = 4", "alpha = 5")],
    "04-size-at-maturity": [("5, 2, 0.15", "5, 2.5, 0.15"), ("M = 0.2", "M = 0.25")],
    "08-rmax": [("max_age = 10, 30", "max_age = 12, 30"), ("alpha = 13", "alpha = 15")],
    "10-life-cycle": [("0.06 + 0.4", "0.07 + 0.4"), ("K = 0.097", "K = 0.11")],
    "11-community": [("1e6, 0.845", "1e6, 0.85"), ("q_hat = 0.845", "q_hat = 0.85")],
    "12-life-tables": [("1e5, 0.005", "1e5, 0.006"), ("B = 0.005", "B = 0.006")],
    "16-indeterminate-growth": [("3, 0.3, 1 / 3", "3, 0.35, 1 / 3"), ("M = 0.26", "M = 0.3")],
}
DRAWN = f"""position => {{
  const cell = {NOTEBOOK}.model.cells.get(position);
  return cell.executionCount && cell.outputs.toJSON().some(o => o.data?.['image/svg+xml']);
}}"""


def earlier_site() -> Path | None:
    """The earlier edition, built; or None if this checkout's history does not reach it."""
    if named := os.environ.get("EARLIER_SITE"):
        return Path(named)
    root = BUILD / EARLIER
    if not (root / "_build/html/live/book.json").exists():
        try:
            unpack(EARLIER, root)
        except BookError:
            return None
        command = [sys.executable, "-m", "booktools.build"]
        own_code = {**os.environ, "PYTHONPATH": str(root)}
        subprocess.run(command, cwd=root, env=own_code, check=True, timeout=3600)
    return root / "_build/html"


def cells_to_watch(cells: list[NotebookNode], text: str) -> tuple[int, int]:
    """The positions of the first unfolded code with this text, and of its first figure."""
    code = [cell.source if cell.cell_type == "code" else "" for cell in cells]
    unfolded = [i for i, cell in enumerate(cells) if "jupyter" not in cell.metadata]
    changed = next(i for i in unfolded if text in code[i])
    followers = Page(code).followers(changed)
    return changed, next(i for i in followers if "plt.show()" in code[i] or "explore(" in code[i])


def visit(site: Path, name: str, old: str, new: str, runs_itself: bool) -> tuple[float, float]:
    """The seconds to her figure, and the megabytes fetched by then."""
    with visitor.hosts(site, Path(os.environ["PYODIDE"])) as hosts, chromium() as browser:
        page = browser.new_page()
        page.set_default_timeout(PATIENCE)
        page.goto(f"{hosts.site}book/{name}.html")
        page.evaluate("() => window.MathJax?.startup?.promise")
        hosts.sent.clear()
        start = time.perf_counter()
        page.get_by_role("link", name="Run this page").click()
        page.locator("#reset:enabled").wait_for()
        changed, figure = cells_to_watch(visitor.notebook(page).cells, old)
        visitor.rewrite(page, changed, old, new)
        if not runs_itself:
            page.keyboard.press("Shift+Enter")
        elif page.get_attribute("body", "data-state") != "loading":
            sys.exit(f"{name} began to run before the number had been typed")
        page.wait_for_function(DRAWN, arg=figure, polling=100)
        return time.perf_counter() - start, sum(hosts.sent.values()) / 1e6


def compare(earlier: Path, name: str) -> list[str]:
    """A page's row of the table. Each ratio is of two visits made one after the other."""
    before, now = [], []
    for _ in range(PAIRS):
        seconds, fetched_before = visit(earlier, name, *EDITS[name][0], runs_itself=True)
        before.append(seconds)
        seconds, fetched_now = visit(BUILD / "html", name, *EDITS[name][1], runs_itself=False)
        now.append(seconds)
    ratios = [new / old for new, old in zip(now, before, strict=True)]
    return [
        name,
        f"{median(before):.0f}",
        f"{median(now):.0f}",
        f"{median(ratios):.2f}",
        f"{min(ratios):.2f} to {max(ratios):.2f}",
        f"{fetched_before:.0f}",
        f"{fetched_now:.0f}",
    ]


def main() -> None:
    if not os.environ.get("PYODIDE"):
        print("Left as it is: this needs a copy of Pyodide, in the folder named by PYODIDE.")
        return
    if (earlier := earlier_site()) is None:
        print(f"Left as it is: this needs commit {EARLIER}, which a shallow clone lacks.")
        return
    rows = [["Page", "Before (s)", "Now (s)", "Ratio", "Its range", "Before (MB)", "Now (MB)"]]
    for name in sys.argv[1:] or EDITS:
        rows.append(compare(earlier, name))
        print(*rows[-1], sep="\t", flush=True)
    if not sys.argv[1:]:
        with RESULT.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
