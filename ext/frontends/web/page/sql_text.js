// Builds the page's SQL. Names and values from files or the user are always quoted here.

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
  if (isNumber) return `${name} ${operator} ${value}`;
  return given ? `${name} ${operator} ${quotedText(value)}` : `${name} GLOB ${containing(value)}`;
}

/**
 * @param {string} table
 * @param {Column[]} columns
 */
export const selectAll = (table, columns) =>
  `SELECT ${columns.map(({ name }) => quotedName(name)).join(', ')}\nFROM ${quotedName(table)}`;

/**
 * @param {string} table
 * @param {Column[]} columns The first is the rowid, which settles ties.
 * @param {View} view
 * @param {boolean} backwards
 */
export function selectView(table, columns, { filters, sortColumn, descending }, backwards) {
  const conditions = columns.flatMap((column, index) =>
    (filters[index]?.trim() ? [condition(column, filters[index].trim())] : []));
  const order = [...new Set([sortColumn, 0])]
    .map((index) => quotedName(columns[index].name) + (descending === backwards ? '' : ' DESC'));
  const where = conditions.length > 0 ? `\nWHERE ${conditions.join(' AND ')}` : '';
  return `${selectAll(table, columns)}${where}\nORDER BY ${order.join(', ')}`;
}
