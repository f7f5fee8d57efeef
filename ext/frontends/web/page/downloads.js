// Makes a file in the worker, and hands it to the browser.
import { make } from './dom.js';
import { clearNotices, notify } from './notices.js';

/** @import { Format, Part } from '../names.js' */
/** @import { Engine } from './engine.js' */

const MILLISECONDS_TO_START = 60_000;

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function saveBlob(blob, name) {
  const href = URL.createObjectURL(new Blob([blob], { type: 'application/octet-stream' }));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_START);
}

/**
 * @param {Engine} engine
 * @param {string} format One of Format.
 * @param {string} name Without its ending.
 * @param {Part[]} parts
 */
export async function download(engine, format, name, parts) {
  clearNotices();
  const file = `${name}.${format.replace('escaped ', '')}`;
  const { blob, notes } = await engine.call(`Writing ${file}`, 'save', /** @type {Format} */ (format), parts);
  const formulas = blob && format === 'csv' && notes.find((note) => note.isChoice);
  notes.filter((note) => note !== formulas).forEach((note) => notify(note));
  if (blob && formulas) {
    notify({ isError: false, text: `${formulas.text}. An Excel file keeps such values as text.` }, {
      'Save with \' before them': () => download(engine, 'escaped csv', name, parts),
      'Save as they are': () => saveBlob(blob, file),
    });
    return;
  }
  if (blob) {
    saveBlob(blob, file);
  } else {
    notify({ isError: true, text: `${file} was not written.` });
  }
}
