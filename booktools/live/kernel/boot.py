"""What is done before JupyterLite's kernel is imported. page/loader.js calls it."""

import hashlib
import json
import sys
from functools import partial
from importlib.machinery import PathFinder
from types import ModuleType
from typing import Any

import pyodide_js
from js import XMLHttpRequest
from pyodide.ffi import JsException

from booktools.live.kernel.libraries import Libraries

# The kernel imports these as it starts, and then uses none of them. Between them they bring in a
# terminal's line editor and a package installer, which Python would first have to compile.
_PUT_OFF = ("IPython.terminal.embed", "piplite", "piplite.piplite")


def before_kernel(libraries: str, arrived: Any) -> None:
    """Make ``libraries`` importable. ``arrived`` maps addresses to files fetched already."""
    packages = json.loads(libraries)
    finder = Libraries(packages, partial(_fetch, arrived), pyodide_js.loadedPackages)
    for name in packages:
        if packages[name]["atOnce"]:
            finder.install(name)
    # Pyodide's own last finder would refuse sqlite3, so ours goes before it.
    sys.meta_path.insert(sys.meta_path.index(PathFinder) + 1, finder)
    embed, piplite, settings = stand_ins = [ModuleType(name) for name in _PUT_OFF]
    vars(embed)["embed"], vars(piplite)["piplite"] = None, settings
    sys.modules.update(zip(_PUT_OFF, stand_ins, strict=True))


def after_kernel() -> None:
    """Let a cell that wants one of the modules that were put off have the real one."""
    for name in _PUT_OFF:
        del sys.modules[name]


def _fetch(arrived: Any, address: str, sha256: str) -> bytes | None:
    """The file, if it can be had whole. An import cannot wait, so this blocks."""
    if address in arrived:
        return arrived.pop(address).to_bytes()
    request = XMLHttpRequest.new()
    request.open("GET", address, False)
    request.responseType = "arraybuffer"
    try:
        request.send()
    except JsException:
        return None
    content = request.response.to_bytes()
    return content if hashlib.sha256(content).hexdigest() == sha256 else None
