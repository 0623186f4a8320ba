// Open the page named in the address, or the reader's copy of it, ready to be changed.
//
//   ?page=08-rmax             the reader's latest copy of this edition, or else the published page
//   ?page=students/08-rmax    the same, with a cell for each answer in place of the solutions
//   ?page=08-rmax&copy=7      one particular copy; copy=0 is the published page
//   ?page=08-rmax#ex-LABEL    opened at the exercise with that label

import { followAnchors } from "./anchors.js";
import { element, foldWithBar, layOut, say } from "./bar.js";
import { codeCells } from "./cells.js";
import { fetchJson } from "./fetch.js";
import { acceptFiles, useFile } from "./files.js";
import { openNotebook } from "./jupyter.js";
import { keepNamed } from "./names.js";
import { kernelSettings } from "./packages.js";
import { Python } from "./python.js";
import { Runner } from "./runner.js";
import { showStatus } from "./status.js";
import { watchTabs } from "./tabs.js";
import { Work } from "./work.js";

const INTERRUPTS = ["notebook:interrupt-kernel", "kernelmenu:interrupt"]; // JupyterLite's do nothing.
const { search, hash } = location;

function describe(book, { page, name, published }) {
  const { title = name, students } = published?.metadata ?? {};
  document.title = `${title} · ${book.title}`;
  element("back").href = `../book/${name}.html${hash}`;
  if (page !== name || students) {
    const other = element("other-version");
    const [toStudents, toFull] = name.startsWith("your-")
      ? ["With the lab sheet", "Without the lab sheet"]
      : ["Try the exercises, and have them marked", "With solutions"];
    other.textContent = page === name ? toStudents : toFull;
    other.href = `?page=${page === name ? "students/" : ""}${name}${hash}`;
    other.hidden = false;
  }
}

function connectControls(app, runner) {
  const { work, panel } = runner;
  element("run").onclick = () => codeCells(panel).forEach((cell) => runner.run(cell));
  element("stop").onclick = () => runner.stop();
  element("reset").onclick = () => work.reset();
  element("download").onclick = () => work.download();
  app.commands.commandExecuted.connect((_, { id }) => INTERRUPTS.includes(id) && runner.stop());
  for (const id of ["choose", "download", "reset"]) element(id).disabled = false;
}

/** Open the notebook, and return what runs its cells. It can be read and edited even without Python. */
async function open() {
  const asked = new URLSearchParams(search);
  const page = asked.get("page") ?? "";
  if (!/^(students\/)?[\w-]+$/.test(page)) {
    throw new Error("No page was named. Go back to the book, and press “Run this page” in a chapter.");
  }
  const [book, work] = await Promise.all([fetchJson("book.json"), Work.find(page, asked.get("copy"))]);
  describe(book, work);
  watchTabs(page, () => work.listOthers());
  say("loading", `Loading Python (${book.size} MB the first time).`);

  const runtime = new URL(book.runtime, location);
  const unreachable = (why) =>
    opened.then(
      (runner) =>
        runner.python.started ||
        runner.fail(
          `Python could not be loaded from ${runtime} (${why}). Check your connection, and reload. ` +
            "If that address is blocked, download the notebook and run it elsewhere.",
        ),
    );
  const settings = await kernelSettings(book, runtime, work.hints.equations).catch(
    (error) => void unreachable(error.message),
  );
  const { app, panel } = await openNotebook({
    book,
    kernelSettings: settings ?? { pyodideUrl: `${runtime}pyodide.js` },
    path: `${work.name}.ipynb`,
    cells: work.cells,
    metadata: work.published?.metadata,
    run: (cell) => opened.then((runner) => runner.run(cell)),
    onFault: unreachable,
  });
  const python = new Python(panel.sessionContext);
  const runner = new Runner(panel, python, work, () => showStatus(runner, book.size));
  panel.model.contentChanged.connect(runner.onChange);
  work.follow(panel);
  connectControls(app, runner);
  foldWithBar(app.shell.menu);
  keepNamed(panel);
  followAnchors(panel, hash);
  runner.start();
  return runner;
}

layOut();
const opened = open();
opened.catch((error) => say("failed", error.message));
acceptFiles((file) => opened.then((runner) => useFile(file, runner)));
