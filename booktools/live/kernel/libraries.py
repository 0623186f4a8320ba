"""Install a library when it is first imported, wherever that happens.

Pyodide can do so only for the imports written in a cell, and not for those inside lhcore. It also
links every compiled module of a library at once, where Python links just those that are imported.
"""

import ctypes
import io
import site
import sys
from collections.abc import Callable, Mapping
from contextlib import chdir
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any
from zipfile import ZipFile


class Libraries(MetaPathFinder, Loader):
    """A finder that comes after Python's own, and so is asked only for what is not there yet.

    ``packages`` is what page/packages.js calls ``libraries``. ``fetch`` gives the file with an
    address and a hash, or None. ``loaded`` is Pyodide's record of what it has, with an attribute
    for each package.
    """

    def __init__(
        self, packages: Mapping[str, Any], fetch: Callable[[str, str], bytes | None], loaded: Any
    ) -> None:
        self._packages, self._fetch, self._loaded = packages, fetch, loaded
        self._homes = {module: name for name in packages for module in packages[name]["imports"]}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        """Promise a library. Asking whether it exists fetches nothing."""
        return ModuleSpec(name, self) if name in self._homes else None

    def exec_module(self, module: ModuleType) -> None:
        """Fetch the library, and put the real module in the place of the promised one."""
        self.install(self._homes[module.__name__])
        spec = PathFinder.find_spec(module.__name__)
        if spec is None or spec.loader is None:
            raise ModuleNotFoundError(f"No module named {module.__name__!r}", name=module.__name__)
        sys.modules[spec.name] = real = module_from_spec(spec)
        spec.loader.exec_module(real)

    def install(self, name: str) -> None:
        """Unpack a package, unless it is there already."""
        package, folder = self._packages[name], Path(site.getsitepackages()[0])
        if hasattr(self._loaded, package["name"]):
            return
        for other in package["links"]:  # What else it needs, it will import.
            self.install(other)
        content = self._fetch(package["address"], package["sha256"])
        if content is None:
            raise ImportError(
                f"Part of Python did not arrive ({name}). Check your connection, and run the cell"
                " again."
            )
        with ZipFile(io.BytesIO(content)) as archive:
            archive.extractall(folder)
            if package["shared"]:
                for file in archive.namelist():
                    # SciPy asks for OpenBLAS by its bare name, so it must be linked under that.
                    with chdir(folder):
                        ctypes.CDLL(f"./{file}")
        # importlib.invalidate_caches would also read the standard library's archive again.
        sys.path_importer_cache.pop(str(folder), None)
        setattr(self._loaded, package["name"], "default channel")
