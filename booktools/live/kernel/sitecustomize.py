"""What Python is told before it imports anything. page/loader.js puts this where it will look.

Most of the time that Python takes to start in a browser goes on compiling the modules it imports.
"""

import gc
from zipimport import zipimporter

# Loading the libraries makes many objects and little garbage, so Python need seldom look for any.
gc.set_threshold(200_000)


def _filename(self: zipimporter, fullname: str) -> str:
    ending = "/__init__.py" if self.is_package(fullname) else ".py"
    return f"{self.archive}/{self.prefix}{fullname.rpartition('.')[2]}{ending}"


# The standard library is in a zip file, whose importer compiles each module twice: the first time
# only to learn the name of its file.
zipimporter.get_filename = _filename  # type: ignore[method-assign]
