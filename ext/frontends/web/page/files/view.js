// Which rows of a table are shown, in which order, and the SQL for that.
import { readFilter } from '../filter/filter.js';
import { inDictionaryForm } from '../filter/text.js';
import { quotedName } from '../sql_text.js';

/** @import { Reading } from '../filter/comparisons.js' */
/** @import { Column } from '../sql_text.js' */
/** @import { Table } from './table.js' */

/**
 * @typedef {object} View It is never changed. Column 0 is the rows' numbers.
 * @property {string[]} filters As they were typed, one for each column.
 * @property {Reading} [link] The rows that a relation leads to.
 * @property {number} sortColumn
 * @property {boolean} descending
 * @property {boolean} backwards Pages are counted from one end or the other, so that the last is as quick as the first.
 * @property {number[]} passed How many rows each page between that end and this one had.
 */

/** @type {View} */
export const ALL_ROWS = { filters: [], sortColumn: 0, descending: false, backwards: false, passed: [] };

/** @param {View} view */
export const isFiltered = ({ filters, link }) => link !== undefined || filters.some((filter) => filter?.trim());

/** @param {View} view */
export const isSorted = ({ sortColumn, descending }) => sortColumn > 0 || descending;

/** @param {View} view */
export const offsetOf = ({ passed }) => passed.reduce((sum, count) => sum + count, 0);

/**
 * @param {Table} table
 * @param {View} view
 * @returns {(Reading & { column: number })[]} One for each filter.
 */
export const readingsOf = (table, { filters }) => table.numberedColumns.flatMap((column, index) =>
  (filters[index]?.trim() ? [{ ...readFilter(column, filters[index], navigator.language), column: index }] : []));

/**
 * Text sorts as in a dictionary.
 * @param {Column} column
 */
function sortKeys({ name, kind }) {
  const column = quotedName(name);
  if (kind === 'text') return [inDictionaryForm(column), column];
  return kind === 'any' ? [`iif(typeof(${column}) = 'text', ${inDictionaryForm(column)}, ${column})`, column] : [column];
}

/**
 * FROM and WHERE. A filter that is refused lets no row pass.
 * @param {Table} table
 * @param {View} view
 */
export function fromFiltered(table, view) {
  const conditions = [...(view.link ? [view.link] : []), ...readingsOf(table, view)].map(({ sql }) => sql || '0');
  return `\nFROM ${table.rowSource}${conditions.length > 0 ? `\nWHERE ${conditions.join('\n  AND ')}` : ''}`;
}

/**
 * What follows SELECT and its columns.
 * @param {Table} table
 * @param {View} view
 * @param {boolean} backwards
 */
export function fromView(table, view, backwards = false) {
  const keys = [...new Set([view.sortColumn, 0])].flatMap((index) => sortKeys(table.numberedColumns[index]));
  const order = keys.map((key) => key + (view.descending === backwards ? '' : ' DESC')).join(', ');
  // Numbered rows are in order already, and SQLite would read them all to sort them.
  return fromFiltered(table, view) + (!table.isOwn || backwards || isSorted(view) ? `\nORDER BY ${order}` : '');
}
