// Cells as a spreadsheet takes them. It prefers the HTML, where each text is marked as text; the plain
// form is for other programs, and for "paste as text".
import { counted } from '../dom.js';
import { isNumber, isTruth, outgrowsDouble, textOf } from './cells.js';

/** @import { Value } from '../../names.js' */
/** @import { Column } from '../sql_text.js' */

/** @typedef {{ text: string, sort: 'text' | 'number' | 'other' }} Copied */

// The first is for Excel, the second for LibreOffice.
const AS_TEXT = ' style="mso-number-format:\'\\@\';white-space:pre-wrap" sdnum="1033;0;@"';
// No spreadsheet has dates before 1900.
const MOMENT = /^((19|[2-9]\d)\d\d-\d\d-\d\d ?)?(\d\d:\d\d:\d\d(\.\d+)?)?$/;
const FORMULA = /^(?![-+]?\d+(\.\d+)?$)[-=+@\t\r]/;

/**
 * @param {Value} value
 * @param {Column} column
 * @returns {Copied}
 */
function copied(value, column) {
  if (value === null || value instanceof Uint8Array) return { text: '', sort: 'other' };
  if (isTruth(value, column)) return { text: value ? 'TRUE' : 'FALSE', sort: 'other' };
  const text = textOf(value, column);
  if (isNumber(value, column)) return { text, sort: typeof value !== 'number' && outgrowsDouble(text) ? 'text' : 'number' };
  return { text, sort: ['date', 'time', 'timestamp'].includes(column.kind) && MOMENT.test(text) ? 'other' : 'text' };
}

/** @param {Copied} cell */
function asHtml({ text, sort }) {
  const content = text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\r\n|[\r\n]/g, '<br style="mso-data-placement:same-cell">');
  if (sort === 'number') return `<td x:num="${content}" sdval="${content}" sdnum="1033;">${content}</td>`;
  return `<td${sort === 'text' ? AS_TEXT : ''}>${content}</td>`;
}

/** @param {Copied} cell */
const wouldRun = ({ text, sort }) => sort === 'text' && FORMULA.test(text);

/** @param {Copied} cell */
function asField(cell) {
  const text = wouldRun(cell) ? `'${cell.text}` : cell.text;
  return /[\t\r\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * @param {DataTransfer} clipboard
 * @param {Value[][]} rows
 * @param {Column[]} columns
 * @param {boolean} withNames
 * @returns {string} What the user is told.
 */
export function copyCells(clipboard, rows, columns, withNames) {
  /** @type {Copied[][]} */
  const lines = rows.map((row) => row.map((value, index) => copied(value, columns[index])));
  if (withNames) lines.unshift(columns.map(({ name }) => ({ text: name, sort: 'text' })));
  const cells = lines.flat();
  // One cell mostly goes into some text, where quotes would be in the way.
  const isBare = cells.length === 1 && !cells[0].text.split(/[\t\r\n]/).some((text) => wouldRun({ ...cells[0], text: text.replace(/^"+/, '') }));
  clipboard.setData('text/plain', isBare ? cells[0].text : lines.map((line) => line.map(asField).join('\t')).join('\n'));
  clipboard.setData('text/html', `<meta charset="utf-8"><table>${lines.map((line) => `<tr>${line.map(asHtml).join('')}</tr>`).join('')}</table>`);
  const blobs = rows.flat().filter((value) => value instanceof Uint8Array).length;
  return [`Copied ${counted(rows.length * columns.length, 'cell')}${withNames ? ' of this page, with the columns’ names' : ''}.`,
    blobs > 0 && `Left empty: ${counted(blobs, 'cell')} with a picture or bytes.`,
    cells.some(wouldRun) && 'In plain text, what looks like a formula has \' before it.'].filter(Boolean).join(' ');
}
