// The kernel's worker is given this script in place of pyodide.js, and calls it in the same way.
//
// Pyodide would unpack every package and link all of its compiled modules before Python could run.
// Here the files are only fetched, while it starts. kernel/libraries.py does the rest on import.
// `packages` is kept from Pyodide: it is there only to stop the kernel from installing them.

self.loadPyodide = async ({ libraries, packages, sitecustomize, ...options }) => {
  importScripts(`${options.indexURL}pyodide.js`); // This puts the real loadPyodide in our place.
  const fsInit = (FS, { sitePackages }) => FS.writeFile(`${sitePackages}/sitecustomize.py`, sitecustomize);
  const starting = self.loadPyodide({ ...options, fsInit });
  const first = Object.values(libraries).filter(({ atOnce }) => atOnce);
  const [pyodide, ...files] = await Promise.all([starting, ...first.map(download)]);
  const arrived = new Map(first.map(({ address }, i) => [address, files[i]]));

  const site = pyodide.runPython("__import__('site').getsitepackages()[0]");
  pyodide.unpackArchive(arrived.get(libraries.booktools.address), "zip", { extractDir: site });
  pyodide.pyimport("booktools.live.kernel.boot").before_kernel(JSON.stringify(libraries), arrived);
  return pyodide;
};

async function download({ name, address, sha256 }) {
  const digest = String.fromCharCode(...sha256.match(/../g).map((pair) => parseInt(pair, 16)));
  try {
    const response = await fetch(address, { integrity: `sha256-${btoa(digest)}`, priority: "low" });
    return await response.arrayBuffer();
  } catch {
    throw new Error(`${name} did not arrive`);
  }
}
