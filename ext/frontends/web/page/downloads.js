// Makes a file in the worker, and hands it to the browser.
import { withoutFolder } from '../names.js';
import { counted, make } from './dom.js';
import { unlessStopped } from './engine/thread.js';
import { clearNotices, notify } from './notices.js';
import { reworded } from './remedies.js';

/** @import { Content, Format, Note, Order } from '../names.js' */
/** @import { Engine } from './engine/engine.js' */
/** @import { Hub } from './remedies.js' */

const MILLISECONDS_TO_START = 60_000;
const ENDINGS = { postgres: 'postgres.sql', mysql: 'mysql.sql' };
const CSV_STYLES = { commas: 'for a spreadsheet', semicolons: 'with ; and 1,5', plain: 'for a program' };

const styleChoices = [...document.querySelectorAll('select')].filter((select) => select.matches('.csv-style'));
for (const select of styleChoices) {
  select.append(...Object.entries(CSV_STYLES).map(([value, label]) => new Option(label, value)));
  select.onchange = () => styleChoices.forEach((each) => { each.value = select.value; });
}

let isWriting = false;

/**
 * @param {Content} content
 * @param {string} name
 */
export function saveBlob(content, name) {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_START);
}

/**
 * The tables that a statement reads, for Order.behind.
 * @param {Engine} engine
 * @param {Hub} hub
 * @param {string} sql
 */
export async function partsBehind(engine, hub, sql) {
  const names = await engine.call('Reading', 'tablesRead', sql);
  return hub.tables().filter((table) => names.includes(table.name)).map((table) => table.asPart());
}

/**
 * @param {Hub} hub
 * @param {Note} note
 */
function tell(hub, { isError, table, text, remedy, errorKind }) {
  const subject = table && (isError ? `${table} was left out: ` : `${table}: `);
  const lacksMemos = errorKind === 'missing' && remedy === 'salvage=yes';
  notify({ isError, text: subject + (remedy || !isError ? reworded(text) : text) },
    { ...(lacksMemos && hub.remediesFor(table, 'memo=')), ...hub.remediesFor(table, remedy) });
}

/**
 * @param {Engine} engine
 * @param {Hub} hub
 * @param {string} format One of Format.
 * @param {string} name Without its ending.
 * @param {Partial<Order>} wishes
 * @param {string[]} leftOut What else the file will not hold.
 */
export async function download(engine, hub, format, name, wishes, leftOut = []) {
  if (isWriting) return;
  clearNotices();
  const order = {
    ...wishes, format: /** @type {Format} */ (format), file: `${name}.${Reflect.get(ENDINGS, format) ?? format}`, csvStyle: styleChoices[0].value,
  };
  isWriting = true;
  const made = await unlessStopped(engine.call(`Writing ${order.file}`, 'save', order)).finally(() => { isWriting = false; });
  if (!made) return notify({ isError: false, text: `${order.file} was cancelled.` });
  const { file, report, notes } = made;
  const formulas = file && notes.find((note) => note.flags.includes('--escape-formulas'));
  const missing = new Set(notes.filter((note) => note.isError && note.table).map((note) => note.table));
  if (!file) {
    notify({ isError: true, text: `${order.file} was not written.` });
  } else if (formulas) {
    notify({ isError: false, text: `${formulas.table}: ${formulas.text}. An Excel file keeps such values as text.` }, {
      'Save with \' before them': () => download(engine, hub, format, name, { ...wishes, escapesFormulas: true }),
      'Save as they are': () => saveBlob(file, order.file),
    });
  } else {
    saveBlob(file, order.file);
    if (missing.size > 0) notify({ isError: true, text: `${order.file} lacks ${counted(missing.size, 'table')}: ${[...missing].join(', ')}` });
  }
  if (report && order.reports) {
    const html = withoutFolder(await new Blob([report]).text());
    notify({ isError: false, text: `The report on ${order.file} is ready.` }, { 'Save the report': () => saveBlob(new Blob([html]), `${name}.report.html`) });
  }
  leftOut.forEach((text) => notify({ isError: false, text }));
  notes.filter((note) => note !== formulas).forEach((note) => tell(hub, note));
}
