"""Prepare the reader's Python, and answer the page's questions. page/python.js asks them."""

import json
import logging
import os
from base64 import b64decode
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from IPython import get_ipython
from IPython.display import display

from booktools.live.kernel import boot, outputs
from booktools.live.kernel.plan import History, Page, Step

_history = History()


def answer(function: str, arguments: str) -> None:
    """Call one of the functions below for the page, with JSON in and out."""
    result = globals()[function](*json.loads(arguments))
    display({"text/plain": json.dumps(result)}, raw=True)


def start() -> None:
    """Make the kernel ready for the book's cells."""
    boot.after_kernel()
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    os.environ["LHCORE_DATA"] = os.environ["HOME"]  # Where a reader's own files arrive.
    shell: Any = get_ipython()
    shell.Completer.use_jedi = False
    shell.events.register("post_run_cell", _record)
    outputs.watch(shell)


def _record(result: Any) -> None:
    if result is not None and __name__ not in result.info.raw_cell:  # Not the page's own question
        _history.record(result.info.raw_cell, result.success)


def steps_before(cell: int, sources: Sequence[str]) -> list[Step]:
    """What must be run before the cell at this position."""
    return _history.steps_before(cell, Page(sources))


def followers(cell: int, sources: Sequence[str]) -> list[int]:
    """The positions of the cells that depend on this one."""
    return Page(sources).followers(cell)


def receive(name: str, encoded: str) -> None:
    """Put a reader's file where her code can open it."""
    (Path.home() / name).write_bytes(b64decode(encoded))
    outputs.note_files()  # It is hers already, so it needs no link.
