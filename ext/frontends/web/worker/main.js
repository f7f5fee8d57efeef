// The worker: it starts the engine, and then does one job for each message, in order.
import { Disk } from './disk.js';
import { Jobs } from './jobs.js';

/** @import { Reply, Start } from '../names.js' */

const MILLISECONDS_BETWEEN_REPORTS = 100;
let lastReport = 0;

/** @param {Reply} message */
const reply = (message) => postMessage(message);

/**
 * @param {string} path
 * @param {number} share
 */
function reportProgress(path, share) {
  if (performance.now() - lastReport > MILLISECONDS_BETWEEN_REPORTS) {
    lastReport = performance.now();
    reply({ kind: 'progress', path, share });
  }
}

/** @param {Start} start */
async function begin({ module, sources, kept }) {
  /** @type {Wasm} */
  const wasm = await new Promise((resolve, reject) => {
    createEngine({
      instantiateWasm: (imports, done) => WebAssembly.instantiate(module, imports).then(done, reject),
    }).then(resolve, reject);
  });
  const disk = new Disk(wasm.FS, reportProgress);
  for (const [source, files] of sources) disk.mount(source, files);
  return new Jobs(wasm, disk, kept);
}

/** @type {Promise<Jobs> | undefined} */
let started;

addEventListener('message', async ({ data }) => {
  try {
    if (started) {
      const jobs = await started;
      reply({ kind: 'done', result: Reflect.get(jobs, data.job).apply(jobs, data.arguments) });
    } else {
      await (started = begin(data));
    }
  } catch (error) {
    reply({ kind: 'crashed', reason: error instanceof Error ? error.message : String(error) });
  }
});
