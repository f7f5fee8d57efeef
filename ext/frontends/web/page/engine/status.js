// The bar that shows what the user is waiting for, and cancels it.
import { byId, part } from '../dom.js';

/** @typedef {{ label: string, cancel: () => void }} Work */

const MILLISECONDS_UNSEEN = 250;

/** @type {Map<object, Work>} By who does it. The last is shown. */
const running = new Map();
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

const shown = () => [...running].at(-1) ?? [];

part('cancel').onclick = () => shown()[1]?.cancel();
window.addEventListener('keydown', (event) => {
  if (event.key !== 'Escape' || part('status').hidden || document.querySelector('dialog[open]')) return;
  event.preventDefault();  // it would empty a filter
  shown()[1]?.cancel();
});

/**
 * @param {object} doer
 * @param {Work | undefined} work Nothing once it has ended.
 */
export function showWork(doer, work) {
  if (work) running.set(doer, work);
  else running.delete(doer);
  part('progress').removeAttribute('value');
  if (running.size > 0) [part('status-text').textContent, document.body.ariaBusy] = [shown()[1]?.label ?? '', 'true'];
  // One job often follows another at once, and the bar then stays.
  setTimeout(() => {
    document.body.ariaBusy = String(running.size > 0);
    if (running.size > 0) {
      timer ??= setTimeout(() => { part('status').hidden = false; }, MILLISECONDS_UNSEEN);
    } else {
      clearTimeout(timer);
      timer = undefined;
      part('status').hidden = true;
    }
  });
}

/**
 * @param {object} doer
 * @param {string} path
 * @param {number} share How much of that file has been read.
 */
export function showProgress(doer, path, share) {
  const [present, work] = shown();
  if (present !== doer) return;
  byId('progress', HTMLProgressElement).value = share;
  part('status-text').textContent = `${work?.label}: ${path}`;
}
