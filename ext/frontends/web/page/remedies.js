// The extension's errors name options as the way out. Here those are controls.

/** @import { Failure } from '../names.js' */
/** @import { Table } from './files/table.js' */
/** @import { Reading } from './filter/comparisons.js' */

/**
 * @typedef {object} Hub What the views can ask of the page.
 * @property {(table: Table, options: Record<string, string>) => Promise<void>} setOptions
 * @property {(table: Table | string, remedy: string) => Record<string, () => void>} remediesFor Buttons, by their labels.
 * @property {(table: Table, remedy?: string) => void} markUnreadable
 * @property {(sql: string) => void} editSql
 * @property {(target: { table: Table, tab: string, link?: Reading, showsRecord?: boolean, row?: number }) => void} go Back returns from there.
 * @property {() => Promise<void>} afterWriting
 * @property {() => Table[]} tables All that are listed.
 */

const READ_ONLY = 'This page is read-only: it never changes your files. CREATE TABLE mine AS SELECT … makes a copy that you can change.';

const WORDS = {
  'legacy_reindex rebuilds it': 'have that program rebuild it',
  "; if it is this table's, name it in indexes= and run legacy_reindex": '; this page does not use it',
  'salvage=yes': '“Salvage a damaged file”',
  'give password=': 'give its password',
  'memo= gives its path': 'add it to this page',
  'and needs memo=': 'than this file',
  'give encoding=': 'choose an encoding',
  'encoding=': '“Encoding”',
  'deleted=yes': '“Show deleted rows”',
};

/** @param {string} message The extension's. */
export const reworded = (message) => Object.entries(WORDS).reduce((text, [option, words]) => text.replaceAll(option, words), message);

/** @param {Failure} failure */
export const inPageWords = ({ error, remedy }) => (remedy === 'mode=rw' ? READ_ONLY : remedy ? reworded(error) : error);

/**
 * Nothing if the page has no control for it.
 * @param {Table} table
 * @param {string} remedy
 */
export const labelFor = ({ name }, remedy) => Reflect.get({
  'salvage=yes': `Salvage ${name}`,
  'password=': `Give the password of ${name}`,
  'encoding=': `Choose the encoding of ${name}`,
  'memo=': `Add the memo file of ${name}…`,
}, remedy);
