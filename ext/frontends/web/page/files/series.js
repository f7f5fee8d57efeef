// Files of one layout, such as a year's months, as one view.
import { withoutFolder } from '../../names.js';
import { quotedName, quotedText } from '../sql_text.js';
import { fileNameOf } from './source.js';

/** @import { FileTable } from './file_table.js' */

// SQLite allows no more parts in one UNION.
const MOST_PARTS = 500;

/** @param {FileTable} table */
const patternOf = (table) => table.path.replace(/\d+/g, '0').toLowerCase();

/** @param {FileTable} table */
const namesIn = (table) => table.columns.filter((column) => !column.marksDeleted).map((column) => column.name);

/**
 * @param {FileTable[]} tables
 * @param {(table: FileTable) => string} keyOf
 * @param {number} fewest
 */
function groupsOf(tables, keyOf, fewest) {
  /** @type {Map<string, FileTable[]>} */
  const groups = new Map();
  for (const table of tables) {
    const key = keyOf(table).toLowerCase();
    groups.set(key, [...groups.get(key) ?? [], table]);
  }
  return [...groups.values()].filter((group) => group.length >= fewest && new Set(group.map(({ path }) => path)).size === group.length);
}

/**
 * Files whose paths differ only in numbers, which may have gained columns over the years; or else
 * three or more with the very same columns.
 * @param {FileTable[]} tables
 */
export function seriesAmong(tables) {
  const live = tables.filter((table) => table.isOpen && !table.isBackup);
  const numbered = groupsOf(live, (table) => `${patternOf(table)}/${namesIn(table)[0]}`, 2);
  const taken = new Set(numbered.flat());
  return [...numbered, ...groupsOf(live.filter((table) => !taken.has(table)), (table) => JSON.stringify(namesIn(table)), 3)];
}

/**
 * @param {FileTable[]} series
 * @param {string[]} names Those in use.
 */
export function nameFor(series, names) {
  const stem = series[0].name.replace(/[\d_ -]+$/, '');
  const start = `all_${stem && series.every((table) => table.name.startsWith(stem)) ? stem : 'files'}`;
  let name = start;
  for (let number = 2; names.some((each) => each.toLowerCase() === name.toLowerCase()); ++number) name = `${start}_${number}`;
  return name;
}

/**
 * Names each table that may belong to the series, and is not in it.
 * @param {FileTable[]} series
 */
export function remarksOn(series) {
  const patterns = new Set(series.map(patternOf));
  const left = series[0].source.tables.filter((table) =>
    !series.includes(table) && (patterns.has(patternOf(table)) || (patterns.size > 1 && !table.isOpen)));
  return left.map((table) => `it leaves out ${table.name}, which ${table.isOpen ? 'has other columns' : 'did not open'}`);
}

/**
 * @param {FileTable[]} series
 * @param {string} name
 */
export function viewOf(series, name) {
  const isInOneFolder = new Set(series.map(({ path }) => path.replace(/[^/]*$/, ''))).size === 1;
  const all = new Map(series.flatMap(namesIn).map((column) => [column.toLowerCase(), column]));
  const selects = series.map((table) => {
    const own = new Set(namesIn(table).map((column) => column.toLowerCase()));
    const columns = [...all].map(([key, column]) => (own.has(key) ? '' : 'NULL AS ') + quotedName(column));
    const file = isInOneFolder ? fileNameOf(table.path) : withoutFolder(table.path);
    return `SELECT ${quotedText(file)} AS _file, ${columns.join(', ')} FROM ${quotedName(table.name)}`;
  });
  const unions = Array.from({ length: Math.ceil(selects.length / MOST_PARTS) },
    (_, index) => selects.slice(index * MOST_PARTS, (index + 1) * MOST_PARTS).join('\nUNION ALL '));
  const select = unions.length === 1 ? unions[0] : unions.map((union) => `SELECT * FROM (${union})`).join('\nUNION ALL ');
  return `CREATE VIEW ${quotedName(name)} AS\n${select}`;
}
