// Builds the page's SQL. Names and values from files or the user are always quoted here.

/** @import { Table } from './files/table.js' */

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {string} type As declared.
 * @property {string} kind As legacy_kind names it.
 * @property {boolean} marksDeleted
 */

/**
 * @typedef {object} View Which rows of a table are shown, in which order.
 * @property {string[]} filters One for each column.
 * @property {number} sortColumn
 * @property {boolean} descending
 */

/** @param {string} name */
export const quotedName = (name) => `"${name.replaceAll('"', '""')}"`;

/** @param {string} text */
export const quotedText = (text) => `'${text.replaceAll("'", "''")}'`;

/** @param {Record<string, string>} options Those that are empty are left out. */
export const optionList = (options) =>
  Object.entries(options).filter(([, value]) => value).map(([key, value]) => `${key}=${quotedText(value)}`);

/**
 * LIKE would ignore the case of ASCII letters only.
 * @param {string} text
 */
function containing(text) {
  const parts = [...text].map((character) => {
    const cases = [...new Set([character, character.toLowerCase(), character.toUpperCase()])]
      .filter((each) => [...each].length === 1);
    return cases.length > 1 || '*?['.includes(character) ? `[${cases.join('')}]` : character;
  });
  return quotedText(`*${parts.join('')}*`);
}

/**
 * @param {Column} column
 * @param {string} filter Text to look for, or a comparison such as ">= 5".
 */
function condition(column, filter) {
  const name = quotedName(column.name);
  const [, given = '', value = ''] = filter.match(/^(<=|>=|<>|!=|=|<|>)?\s*(.*)$/s) ?? [];
  const isNumber = column.type !== 'TEXT' && /^-?\d+(\.\d+)?$/.test(value);
  const operator = { '=': 'IS', '<>': 'IS NOT', '!=': 'IS NOT', '': 'IS' }[given] ?? given;
  if (value === '') return `coalesce(${name}, '') ${operator} ''`;
  const onText = given ? `${name} ${operator} ${quotedText(value)}` : `${name} GLOB ${containing(value)}`;
  const onNumber = `${name} ${operator} ${value}`;
  return !isNumber ? onText : column.type ? onNumber : `iif(typeof(${name}) = 'text', ${onText}, ${onNumber})`;
}

/** @param {View} view */
export const isFiltered = ({ filters }) => filters.some((filter) => filter.trim());

/** @param {View} view */
export const isSorted = ({ sortColumn, descending }) => sortColumn > 0 || descending;

/** @param {Column[]} columns */
export const nameList = (columns) => columns.map(({ name }) => quotedName(name)).join(', ');

/**
 * What follows SELECT and its columns.
 * @param {Table} table
 * @param {View} view
 * @param {boolean} backwards
 */
export function fromView(table, view, backwards = false) {
  const { filters, sortColumn, descending } = view;
  const columns = [table.rowid, ...table.columns];
  const conditions = columns.flatMap((column, index) =>
    (filters[index]?.trim() ? [condition(column, filters[index].trim())] : []));
  const order = [...new Set([sortColumn, 0])]
    .map((index) => quotedName(columns[index].name) + (descending === backwards ? '' : ' DESC'));
  const where = conditions.length > 0 ? `\nWHERE ${conditions.join(' AND ')}` : '';
  // Numbered rows are in order already, and SQLite would read them all to sort them.
  const needsOrder = !table.isOwn || backwards || isSorted(view);
  return `\nFROM ${table.rowSource}${where}${needsOrder ? `\nORDER BY ${order.join(', ')}` : ''}`;
}
