// Names and values from files or the user are always quoted here before they go into SQL.

/** @import { Value } from '../names.js' */

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {string} kind As legacy_kind names it.
 * @property {number} [width] 0 unless it is declared.
 * @property {number} [decimals]
 * @property {boolean} [marksDeleted]
 * @property {boolean} [isComputed] It is not simply a file's.
 * @property {boolean} [inDigits] Its numbers come as text.
 */

/** @param {string} name */
export const quotedName = (name) => `"${name.replaceAll('"', '""')}"`;

/** @param {string} text */
export const quotedText = (text) => `'${text.replaceAll("'", "''")}'`;

/** @param {Uint8Array} bytes */
const hexOf = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/**
 * @param {Value} value
 * @returns {string}
 */
export function literal(value) {
  if (value instanceof Uint8Array) return `x'${hexOf(value)}'`;
  if (typeof value !== 'string') return String(value).replace('Infinity', '9e999');
  return value.includes('\0') ? `CAST(${literal(new TextEncoder().encode(value))} AS TEXT)` : quotedText(value);
}

/** @param {Record<string, string>} options Those that are empty are left out. */
export const optionList = (options) =>
  Object.entries(options).filter(([, value]) => value).map(([key, value]) => `${key}=${quotedText(value)}`);

/** @param {Column[]} columns */
export const nameList = (columns) => columns.map(({ name }) => quotedName(name)).join(', ');
