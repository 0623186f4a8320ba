// Talk to the kernel out of the reader's sight. kernel/startup.py is the other end.
//
// After an error JupyterLite drops every request that is waiting, so make only one at a time.

const CHUNK = 8192; // bytes, few enough to be the arguments of one call

/** An exception in Python. `output` shows it under a cell. */
export class PythonError extends Error {
  constructor({ ename, evalue, traceback }) {
    super(evalue);
    this.output = { output_type: "error", ename, evalue, traceback };
  }
}

export class Python {
  started = false;
  #received = new Map(); // the reader's files that it has, by name

  constructor(sessionContext) {
    this.session = sessionContext;
  }

  /** Run code, and return the data of the last thing that it displayed. */
  async quietly(code) {
    await this.session.ready;
    const future = this.session.session.kernel.requestExecute({ code, silent: true });
    let displayed;
    future.onIOPub = ({ content }) => void (displayed = content.data ?? displayed);
    const { content } = await future.done;
    if (content.status !== "ok") throw new PythonError(content);
    return displayed;
  }

  /** Call a function of kernel/startup.py. Its arguments and its result travel as JSON. */
  async call(name, ...values) {
    const startup = '__import__("importlib").import_module("booktools.live.kernel.startup")';
    const literal = JSON.stringify(JSON.stringify(values));
    const shown = await this.quietly(`${startup}.answer("${name}", ${literal})`);
    return JSON.parse(shown["text/plain"]);
  }

  /** Wait until Python can run the book's cells. */
  async start() {
    if (!this.started) await this.call("start");
    this.started = true;
  }

  /** Give it any of the reader's files that it lacks. */
  async send(files) {
    for (const [name, buffer] of Object.entries(files)) {
      if (this.#received.get(name) !== buffer) await this.call("receive", name, base64(buffer));
      this.#received.set(name, buffer);
    }
  }

  /** Take note that Python has been restarted, and so has nothing. */
  forget() {
    this.started = false;
    this.#received.clear();
  }
}

function base64(buffer) {
  const bytes = new Uint8Array(buffer);
  let text = "";
  for (let i = 0; i < bytes.length; i += CHUNK) {
    text += String.fromCharCode(...bytes.subarray(i, i + CHUNK));
  }
  return btoa(text);
}
