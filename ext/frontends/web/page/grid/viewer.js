// Shows one value whole: text, a picture, or bytes.
import { byId, counted, make, part } from '../dom.js';
import { saveBlob } from '../downloads.js';
import { textOf } from './cells.js';
import { imageOf, pictureIn } from './pictures.js';

/** @import { Value } from '../../names.js' */
/** @import { Column } from '../sql_text.js' */

const MOST_BYTES_SHOWN = 1 << 14;
const MOST_CHARACTERS_SHOWN = 1 << 20;

/** @param {Uint8Array} bytes */
function dump(bytes) {
  const lines = [];
  for (let at = 0; at < Math.min(bytes.length, MOST_BYTES_SHOWN); at += 16) {
    const line = [...bytes.subarray(at, at + 16)];
    const hex = line.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
    const text = line.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·')).join('');
    lines.push(`${at.toString(16).padStart(4, '0')}  ${hex.padEnd(47)}  ${text}`);
  }
  return make('pre', { className: 'bytes' }, lines.join('\n'));
}

/**
 * @param {Value} value
 * @param {Column} column
 */
export function showValue(value, column) {
  if (value === null) return;
  const content = part('viewer-content');
  const whole = value instanceof Uint8Array ? value : textOf(value, column);
  const isText = typeof whole === 'string';
  const picture = isText ? undefined : pictureIn(whole);
  const isCut = !picture && whole.length > (isText ? MOST_CHARACTERS_SHOWN : MOST_BYTES_SHOWN);
  if (isText) {
    content.replaceChildren(make('pre', {}, whole.slice(0, MOST_CHARACTERS_SHOWN).replace(/\r\n?/g, '\n')));
  } else {
    content.replaceChildren(picture ? imageOf(picture) : dump(whole));
    content.firstChild?.addEventListener('error', () => content.replaceChildren(dump(whole)));
  }
  part('viewer-title').textContent = column.name;
  part('viewer-facts').textContent =
    counted(whole.length, isText ? 'character' : 'byte') + (isCut ? '; save it to see them all' : '');
  part('viewer-save').onclick = () =>
    saveBlob(picture ?? new Blob([whole]), `${column.name}.${picture?.type.slice('image/'.length) ?? (isText ? 'txt' : 'bin')}`);
  byId('viewer', HTMLDialogElement).showModal();
  content.scrollTo(0, 0);
}
