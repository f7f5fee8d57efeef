// A memo, index or container often comes after its table. Such a file joins the table's source, if
// it belongs to nothing in its own drop and takes no other file's place.
import { folderOf } from '../../names.js';
import { fileNameOf, stemOf } from './source.js';

/** @import { Engine } from '../engine/engine.js' */
/** @import { FileTable } from './file_table.js' */
/** @import { Account, Source } from './source.js' */

/** @param {FileTable} table */
const pathInSource = (table) => table.path.slice(folderOf(table.source.id).length);

/** @param {FileTable} table */
const isInZip = (table) => !table.source.files.has(pathInSource(table));

/**
 * @param {FileTable} table
 * @param {string} name
 */
const placeBeside = (table, name) => (isInZip(table)
  ? `${table.source.folder.slice(folderOf(table.source.id).length)}memo of ${table.source.tables.indexOf(table)}/`
  : pathInSource(table).replace(/[^/]*$/, '')) + name;

/**
 * @param {FileTable} table
 * @param {Account} file
 */
function hasRoomFor(table, file) {
  const place = placeBeside(table, fileNameOf(file.path)).toLowerCase();
  if ([...table.source.files.keys()].some((path) => path.toLowerCase() === place)) return false;
  // Only a memo file can be given to a table in a zip, and it would hide one that is there.
  const isAlone = table.source.account.every((each) => each.role !== 'companion' || each.table !== table.listedName);
  return !isInZip(table) || (file.warning !== '' && table.takes('memo') && !table.options.memo && (table.lacksMemos || isAlone));
}

/**
 * True if a source is only parts of what a later drop brings, as a .dbc is that comes before its .dct.
 * @param {Source} source
 * @param {Map<string, unknown>} drop
 */
export function awaits(source, drop) {
  const names = [...drop.keys()].filter((path) => !path.includes('/')).map((name) => name.toLowerCase());
  const fits = (/** @type {string} */ path) =>
    !path.includes('/') && !names.includes(path.toLowerCase()) && names.some((name) => stemOf(name) === stemOf(path));
  return source.account.every(({ role }) => role === 'unreadable' || role === 'other') && !source.tables.some((table) => table.isOpen) &&
    [...source.files.keys()].every(fits);
}

/**
 * For each stray file of a drop, the tables that it could lie beside: one in each folder.
 * @param {Source} drop Listed, but not opened.
 * @param {FileTable[]} tables
 * @returns {Map<string, FileTable[]>}
 */
export function homesFor(drop, tables) {
  const opensNone = drop.listed.every((listed) => listed.error);
  const loose = drop.account.filter(({ path }) => drop.files.has(fileNameOf(path)) && path === folderOf(drop.id) + fileNameOf(path));
  // A container by itself is unreadable, and lists the tables that it misses.
  const containers = loose.filter((file) => file.role === 'unreadable' && !file.table).map((file) => stemOf(file.path));
  const missed = drop.listed.map((listed) => listed.name.toLowerCase());
  const strays = loose.filter((file) => !file.table && (file.role === 'other' || (opensNone && file.role !== 'unsupported' && file.role !== 'archive')));
  return new Map(strays.map((file) => {
    const stems = containers.includes(stemOf(file.path)) ? missed : [stemOf(file.path)];
    const homes = tables.filter((table) => stems.includes(stemOf(table.path)) && hasRoomFor(table, file));
    const folders = new Map(homes.map((table) => [table.source.id + placeBeside(table, ''), table]));
    return [fileNameOf(file.path), [...folders.values()]];
  }));
}

/**
 * Moves files out of a drop, and opens the tables beside them again.
 * @param {Engine} engine
 * @param {Source} drop
 * @param {[name: string, home: FileTable][]} moves
 */
export async function moveHome(engine, drop, moves) {
  /** @type {Set<FileTable>} */
  const touched = new Set();
  for (const [name, home] of moves) {
    const content = drop.files.get(name);
    if (!content) continue;
    const place = placeBeside(home, name);
    if (isInZip(home)) home.options.memo = folderOf(home.source.id) + place;
    home.source.files.set(place, content);
    drop.files.delete(name);
    home.source.tables.filter((table) => placeBeside(table, name) === place).forEach((table) => touched.add(table));
  }
  await Promise.all([drop, ...new Set(moves.map(([, home]) => home.source))].map((source) => source.list(engine)));
  await Promise.all([...touched].map((table) => table.reopen(engine)));
}
