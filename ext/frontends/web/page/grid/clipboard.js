// Cells as a spreadsheet takes them. It prefers the HTML, where each text is marked as text; the plain
// form is for other programs, and for "paste as text".
import { counted } from '../dom.js';
import { outgrowsDouble } from '../filter/numbers.js';
import { isNumber, isTruth, textOf } from './cells.js';

/** @import { Value } from '../../names.js' */
/** @import { Column } from '../sql_text.js' */

/**
 * @typedef {object} Copied
 * @property {string} text
 * @property {number | string} [number] What it is to a spreadsheet, unless it is text.
 * @property {string} [format] LibreOffice's, for that number.
 */

// The first is for Excel, the second for LibreOffice.
const AS_TEXT = ' style="mso-number-format:\'\\@\';white-space:pre-wrap" sdnum="1033;0;@"';
const IN_SAME_CELL = ' style="mso-data-placement:same-cell"';
// Spreadsheets agree on the days from March 1900.
const MOMENT = /^(?!1900-0[12])((?:19|[2-9]\d)\d\d-\d\d-\d\d)? ?(\d\d:\d\d:\d\d(\.\d+)?)?$/;
const FIRST_DAY = '1899-12-30';
const MILLISECONDS_OF_A_DAY = 86_400_000;
const FORMULA = /^(?![-+]?\d+(\.\d+)?$)[-=+@\t\r]/;

/**
 * @param {Value} value
 * @param {Column} column
 * @returns {Copied}
 */
function copied(value, column) {
  if (value === null || value instanceof Uint8Array) return { text: '' };
  if (isTruth(value, column)) return { text: value ? 'TRUE' : 'FALSE', number: Number(value), format: 'BOOLEAN' };
  const text = textOf(value, column);
  if (isNumber(value, column)) return typeof value !== 'number' && outgrowsDouble(text) ? { text } : { text, number: text };
  const [, day, time] = (['date', 'time', 'timestamp'].includes(column.kind) && MOMENT.exec(text)) || [];
  const number = (Date.parse(`${day ?? FIRST_DAY}T${time ?? '00:00'}Z`) - Date.parse(FIRST_DAY)) / MILLISECONDS_OF_A_DAY;
  const format = [day && 'YYYY-MM-DD', time && 'HH:MM:SS'].filter(Boolean).join(' ');
  return format && !Number.isNaN(number) ? { text, number, format } : { text };
}

/** @param {Copied} cell */
function asHtml({ text, number, format }) {
  const content = text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\r\n|[\r\n]/g, `<br${IN_SAME_CELL}>`);
  if (number === undefined) return text ? `<td${AS_TEXT}>${/^ | $| {2}|\t/m.test(text) ? `<pre${IN_SAME_CELL}>${content}</pre>` : content}</td>` : '<td></td>';
  return `<td${format ? '' : ` x:num="${number}"`} sdval="${number}" sdnum="1033;${format ? `1033;${format}` : ''}">${content}</td>`;
}

/** @param {Copied} cell */
const wouldRun = ({ text, number }) => number === undefined && FORMULA.test(text);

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
  if (withNames) lines.unshift(columns.map(({ name }) => ({ text: name })));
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
