// Reads the rows of a view, a page at a time.
import { PAGE_ROWS } from '../../names.js';
import { FileTable } from '../files/file_table.js';
import { fromFiltered, fromView, isSorted, offsetOf } from '../files/view.js';
import { nameList, quotedName, quotedText } from '../sql_text.js';

/** @import { Rows } from '../../names.js' */
/** @import { Ask } from '../engine/reader.js' */
/** @import { Table } from '../files/table.js' */
/** @import { View } from '../files/view.js' */
/** @import { Column } from '../sql_text.js' */

// One sort serves many pages.
const ROWS_OF_A_SORT = 20 * PAGE_ROWS;
const ROWS_THAT_TELL_A_KIND = 200;

/** @param {Column} column */
const outgrowsNumbers = ({ kind, width = 0 }) => (kind === 'decimal' && (width === 0 || width > 15)) || (kind === 'integer' && width > 18);

/**
 * @param {Table} table
 * @returns {table is FileTable}
 */
const needsDigits = (table) => table.takes('numbers') && table.columns.some(outgrowsNumbers);

/**
 * Those of the rows that `readPage` gives.
 * @param {Table} table
 * @returns {Column[]}
 */
export function columnsOfPage(table) {
  const inDigits = needsDigits(table);
  return table.numberedColumns.map((column) => (inDigits && ['decimal', 'integer'].includes(column.kind) ? { ...column, inDigits } : column));
}

/**
 * A column of the user's own that is not simply a file's gets the kind that its first values have.
 * @param {Ask} ask
 * @param {Table} table
 */
export async function learnKinds(ask, table) {
  const unknown = table.columns.filter(({ kind }) => kind === 'any');
  if (!table.isOwn || unknown.length === 0) return;
  const sample = `SELECT ${nameList(unknown)} FROM ${table.sqlName} LIMIT ${ROWS_THAT_TELL_A_KIND}`;
  const { rows } = await ask(`SELECT position, held_by FROM main.legacy_arrays(${quotedText(sample)})`, Infinity, table);
  // Text may hold numbers further on, which must sort as numbers.
  for (const [position, kind] of rows) if (kind !== 'text') unknown[Number(position) - 1].kind = kind === 'decimal' ? 'real' : String(kind);
}

/**
 * The rows of a file's table are chosen first, by their numbers, and then read.
 * @param {Ask} ask
 * @param {Table} table
 * @param {View} view
 * @param {number} most
 * @returns {Promise<Rows>} From the view's end, if it is counted from there.
 */
export async function readPage(ask, table, view, most = PAGE_ROWS) {
  const from = fromView(table, view, view.backwards);
  const offset = offsetOf(view);
  if (!(table instanceof FileTable)) return ask(`SELECT ${nameList(table.numberedColumns)}${from} LIMIT ${most + 1} OFFSET ${offset}`, most);
  const rowid = table.rowid.name;
  const [skipped, extra] = isSorted(view) ? [offset % ROWS_OF_A_SORT, ROWS_OF_A_SORT] : [0, 0];
  const chosen = await ask(`SELECT ${rowid}${from} LIMIT ${extra + most + 1} OFFSET ${offset - skipped}`, Infinity, table);
  const numbers = chosen.rows.slice(skipped, skipped + most);
  const twin = needsDigits(table) ? await ask(table.exactCreation) : undefined;
  if (twin?.error) return twin;
  const page = await ask(`SELECT ${table.numberedColumns.map(({ name }) => `t.${quotedName(name)}`).join(', ')}
    FROM main.json_each('[${numbers.join()}]') AS chosen CROSS JOIN ${twin ? table.exactName : table.sqlName} AS t ON t.${rowid} = chosen.value`);
  if (page.error || page.hasMore) return page;
  return chosen.rows.length > skipped + most ? { ...page, hasMore: true } : { ...chosen, rows: page.rows };
}

/**
 * @param {Table} table
 * @param {View} view
 */
export const countingSql = (table, view) => `SELECT count(*)${fromFiltered(table, view)}`;
