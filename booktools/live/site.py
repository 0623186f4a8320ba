"""Lay out ``live/``: JupyterLite, the wheels that Pyodide lacks, and the page that opens them.

``jupyter lite build`` would take several times as long, to add a file browser and a store that
we replace. The two JupyterLite packages are pinned, so their layout is known.
"""

import hashlib
import json
import shutil
import tarfile
from collections.abc import Iterator, Mapping
from importlib.metadata import distribution
from pathlib import Path, PurePosixPath
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from hatchling.builders.wheel import WheelBuilder

from booktools.pages import ROOT

# What a first visit fetches before any compression: to start, and to run the whole of a chapter.
# A browser test checks both.
MEGABYTES = 36, 70
SIZE = "{} to {}".format(*MEGABYTES)
WHEELS = "wheels"
_HERE = Path(__file__).parent
_KERNEL = "@jupyterlite/pyodide-kernel-extension"
_FROM_HERE = ("comm", "et_xmlfile", "openpyxl")  # Pure Python, and not among Pyodide's packages.
_EMPTY = {  # Jupyter asks for these, and we have nothing to add.
    "api/contents/all.json": {"content": []},
    "api/translations/all.json": {"data": {}, "message": ""},
    "api/translations/en.json": {"data": {}, "message": ""},
    "build/schemas/all_federated.json": [],
}
_OTHER_APPS = {"consoles", "edit", "lab", "repl", "tree"}


def _files(name: str) -> Iterator[tuple[str, Path]]:
    """An installed distribution's files: each one's name in its record, and its place."""
    for file in distribution(name).files or ():
        yield file.as_posix(), Path(str(file.locate()))


def _unpack_jupyterlite(live: Path) -> None:
    (archive,) = (path for name, path in _files("jupyterlite-core") if name.endswith(".tgz"))
    stamp = live / "build" / f"{archive.stem}.txt"
    if stamp.exists():
        return
    with tarfile.open(archive, "r|gz") as members:
        for member in members:
            path = PurePosixPath(member.name).relative_to("package")
            wanted = path.parts[0] == "build" and path.parts[1] not in _OTHER_APPS
            if wanted and path.suffix != ".map" and (content := members.extractfile(member)):
                (live / path).parent.mkdir(parents=True, exist_ok=True)
                (live / path).write_bytes(content.read())
    stamp.write_text(f"Unpacked from {archive.name}\n")


def _copy_kernel(live: Path) -> dict[str, str]:
    """Copy the kernel's extension, and return the entry by which JupyterLite loads it."""
    files = _files("jupyterlite-pyodide-kernel")
    (package,) = (path for name, path in files if name.endswith(f"{_KERNEL}/package.json"))
    target, maps = live / "extensions" / _KERNEL, shutil.ignore_patterns("*.map")
    shutil.copytree(package.parent, target, ignore=maps, dirs_exist_ok=True)
    return {"name": _KERNEL, **json.loads(package.read_text("utf-8"))["jupyterlab"]["_build"]}


def _zip(target: Path, files: Mapping[str, bytes]) -> None:
    with ZipFile(target, "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED, 1)


def _write_wheels(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    list(WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"]))
    for name in _FROM_HERE:
        files = {n: path.read_bytes() for n, path in _files(name) if "__pycache__" not in n}
        _zip(folder / f"{name}-{distribution(name).version}-py3-none-any.whl", files)
    ours = [_HERE.parent / "names.py", *(_HERE / "kernel").glob("*.py")]
    files = {path.relative_to(_HERE.parents[1]).as_posix(): path.read_bytes() for path in ours}
    _zip(folder / "booktools.zip", files)


def lhcore_wheel() -> str:
    """Where the package's wheel is, from the top of the site."""
    return f"live/{WHEELS}/lhcore-{WheelBuilder(str(ROOT)).metadata.version}-py3-none-any.whl"


def write(live: Path, title: str, runtime: str) -> None:
    """Complete ``live``, which holds the notebooks already. ``runtime`` is Pyodide's folder."""
    shutil.copytree(_HERE / "page", live, dirs_exist_ok=True)
    _unpack_jupyterlite(live)
    kernel = _copy_kernel(live)
    _write_wheels(live / WHEELS)
    own = (live / "extensions" / _KERNEL).glob("static/pypi/[ip]*.whl")
    book = {
        "title": title,
        "runtime": runtime.removesuffix("pyodide.js").rstrip("/") + "/",
        "size": SIZE,
        "kernel": kernel,
        "sitecustomize": (_HERE / "kernel/sitecustomize.py").read_text("utf-8"),
        "wheels": {
            wheel.relative_to(live).as_posix(): hashlib.sha256(wheel.read_bytes()).hexdigest()
            for wheel in sorted([*(live / WHEELS).iterdir(), *own])
        },
    }
    (live / "book.json").write_text(json.dumps(book, indent=1), "utf-8")
    for name, answer in _EMPTY.items():
        (live / name).parent.mkdir(parents=True, exist_ok=True)
        (live / name).write_text(json.dumps(answer))
