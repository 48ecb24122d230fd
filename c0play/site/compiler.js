// The compiler, in a worker of its own, so that the page goes on while a program runs.

/** All that a worker does. It gets the module first, and then questions. */
function serve() {
  let module, compiler;
  onmessage = async ({ data }) => {
    if (data instanceof WebAssembly.Module) return void (module = data);
    try {
      compiler ??= (await WebAssembly.instantiate(module)).exports;
      const question = new TextEncoder().encode(JSON.stringify(data));
      const start = compiler.room(question.length) >>> 0;
      new Uint8Array(compiler.memory.buffer, start).set(question);
      const length = compiler.answer();
      postMessage(new TextDecoder().decode(new Uint8Array(compiler.memory.buffer, compiler.buffer() >>> 0, length)));
    } catch (error) {
      compiler = null;
      const refusal = `The compiler has stopped (${error.message}). The program may be too large or too deeply nested for a browser.`;
      postMessage(JSON.stringify({ refusal }));
    }
  };
}

const WORKER = URL.createObjectURL(new Blob([`(${serve})();`], { type: "text/javascript" }));

const fromBase64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
const through = (bytes, stream) => new Response(new Blob([bytes]).stream().pipeThrough(stream));

async function loadModule(base64) {
  return WebAssembly.compile(await through(fromBase64(base64), new DecompressionStream("gzip")).arrayBuffer());
}

class Compiler {
  constructor(module) {
    this.module = module;
  }

  /** Gives the answer, or `null` if it is stopped first. One question is open at a time. */
  ask(question) {
    this.stop();
    if (!this.worker) (this.worker = new Worker(WORKER)).postMessage(this.module);
    this.worker.postMessage(question);
    return new Promise((resolve) => {
      this.settle = (answer) => {
        this.settle = null;
        resolve(answer);
      };
      this.worker.onmessage = ({ data }) => this.settle(JSON.parse(data));
    });
  }

  stop() {
    if (!this.settle) return;
    this.worker.terminate();
    this.worker = this.worker.onmessage = null;
    this.settle(null);
  }
}

/** Wraps `work`, so that calls while it is under way make it run just once more, afterwards. */
function coalesced(work) {
  let [isBusy, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isBusy) return;
    try {
      for (isBusy = true; isWanted; await work()) isWanted = false;
    } finally {
      isBusy = false;
    }
  };
}
