// Which packages the reader's Python can import, and which of them are fetched before it starts.

import { fetchJson } from "./fetch.js";

// The kernel needs IPython, and every page draws a figure. Our own wheels come with these.
const AT_ONCE = ["ipython", "matplotlib"];
// These wait until they are imported: the large libraries, and what the two above seldom use.
const ON_DEMAND = [
  "et-xmlfile", "mpmath", "openpyxl", "pandas", "scipy", "sympy", "micropip", "piplite",
  "contourpy", "fonttools", "matplotlib-pyodide", "prompt-toolkit", "pytz", "wcwidth",
];
// The kernel installs each of these unless it is told that they are there. It runs without Jedi,
// whose better completions would delay every first figure, and without ssl, for it has no sockets.
const KERNEL_ASKS_FOR = [
  "comm", "ipykernel", "ipython", "jedi", "micropip", "piplite", "pyodide_kernel", "sqlite3", "ssl",
];

const canonical = (name) => name.toLowerCase().replaceAll("_", "-");

/**
 * The settings of JupyterLite's kernel, which hands `loadPyodideOptions` to loader.js.
 * `equations` are the labels of the page's equations, by which lhcore numbers them.
 */
export async function kernelSettings(book, runtime, equations) {
  const lock = await fetchJson(new URL("pyodide-lock.json", runtime), {});
  if (!lock.info.version.startsWith("0.27.")) {
    throw new Error(`it holds Pyodide ${lock.info.version}, and the book needs 0.27`);
  }
  const ours = Object.fromEntries(Object.entries(book.wheels).map(describeWheel));
  const known = { ...lock.packages, ...ours };
  const libraries = {};
  const add = (name, atOnce) => {
    const { file_name, sha256, imports, depends, package_type } = known[name];
    atOnce &&= !ON_DEMAND.includes(name);
    libraries[name] = {
      name: known[name].name,
      address: new URL(file_name, runtime).href,
      sha256,
      imports: imports.map((module) => module.replaceAll("-", "_")),
      links: depends.filter((other) => known[canonical(other)].package_type === "shared_library"),
      shared: package_type === "shared_library",
      atOnce: atOnce || Boolean(libraries[name]?.atOnce),
    };
    for (const other of depends) add(canonical(other), atOnce);
  };
  for (const name of [...AT_ONCE, ...Object.keys(ours), ...ON_DEMAND]) add(name, true);
  // Or Pyodide would load a package in its own, slower way when a cell names it.
  for (const name in libraries) if (name in lock.packages) lock.packages[name].imports = [];
  return {
    pyodideUrl: new URL("loader.js", location).href,
    loadPyodideOptions: {
      indexURL: runtime.href,
      lockFileURL: URL.createObjectURL(new Blob([JSON.stringify(lock)])),
      packages: KERNEL_ASKS_FOR,
      env: { PYTHONHASHSEED: "0", LHCORE_EQUATIONS: equations.join(" ") },
      libraries,
      sitecustomize: book.sitecustomize,
    },
  };
}

// A name and an entry for one of the site's wheels, like those in Pyodide's list.
function describeWheel([file, sha256]) {
  const name = file.match(/([^/.-]+)[^/]*$/)[1];
  // The hash keeps an earlier edition's wheel in the browser's cache from being taken for this.
  const file_name = `${new URL(file, location)}?${sha256}`;
  return [canonical(name), { name, file_name, sha256, imports: [name], depends: [] }];
}
