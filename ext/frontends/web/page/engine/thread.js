// The page's side of a worker. A page from file:// shares no memory with it, so the only way to end a
// job is to end the worker.
import { showProgress, showWork } from './status.js';

/** @import { Reply, Start } from '../../names.js' */
/** @import { Jobs } from '../../worker/jobs.js' */

/** What a job is rejected with when its worker is stopped. */
export class Stopped extends Error {}

/**
 * @template Result
 * @param {Promise<Result>} work
 * @returns {Promise<Result | undefined>} Nothing if it was cancelled.
 */
export const unlessStopped = (work) => work.catch((error) => {
  if (!(error instanceof Stopped)) throw error;
  return undefined;
});

export class Thread {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {{ label: string, resolve: (result: any) => void, reject: (error: Error) => void }[]} */
  #waiting = [];
  /**
   * After Cancel or a crash. Must call `launch` or `stop`.
   * @type {(crash: string) => void}
   */
  onInterrupted = () => this.stop();

  get isRunning() {
    return this.#worker !== undefined;
  }

  get isBusy() {
    return this.#waiting.length > 0;
  }

  /**
   * @param {string} address The worker's script.
   * @param {Start} start
   */
  launch(address, start) {
    this.stop();
    const worker = this.#worker = new Worker(address);
    worker.onmessage = ({ data }) => worker === this.#worker && this.#receive(data);
    worker.onerror = ({ message }) => worker === this.#worker && this.#receive({ kind: 'crashed', reason: message });
    worker.postMessage(start);
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(new Stopped());
    this.#showWork();
  }

  /**
   * @template {keyof Jobs} Job
   * @param {string} label What the user is waiting for; empty for work in the background.
   * @param {Job} job
   * @param {Parameters<Jobs[Job]>} values
   * @returns {Promise<ReturnType<Jobs[Job]>>}
   */
  call(label, job, ...values) {
    return new Promise((resolve, reject) => {
      if (!this.#worker) throw new Stopped();
      this.#worker.postMessage({ job, arguments: values });
      if (this.#waiting.push({ label, resolve, reject }) === 1) this.#showWork();
    });
  }

  /** @param {Reply} reply */
  #receive(reply) {
    if (reply.kind === 'progress') {
      showProgress(this, reply.path, reply.share);
    } else if (reply.kind === 'done') {
      this.#waiting.shift()?.resolve(reply.result);
      this.#showWork();
    } else if (this.isBusy) {
      this.onInterrupted(reply.reason || 'unknown error');
    }
  }

  #showWork() {
    const label = this.#waiting[0]?.label;
    showWork(this, label ? { label, cancel: () => this.onInterrupted('') } : undefined);
  }
}
