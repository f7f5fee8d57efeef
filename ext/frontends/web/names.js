// What the page and its worker agree on.

export const FILES_FOLDER = '/files/';
export const PAGE_ROWS = 100;

/** @typedef {null | bigint | number | string | Uint8Array<ArrayBuffer>} Value An integer is a bigint. */

/**
 * @typedef {object} Rows One page of a result.
 * @property {string[]} columns
 * @property {Value[][]} rows
 * @property {boolean} hasMore
 * @property {string} error Why the rows end here, or empty.
 * @property {Advice} [advice]
 */

/** @typedef {{ cause: string, remedy: string }} Advice An error without its way out, and the option that is that way. */

/** @typedef {'csv' | 'escaped csv' | 'xlsx' | 'sqlite'} Format */

/**
 * @typedef {object} Part What becomes one table of a download.
 * @property {string} name
 * @property {string} select
 * @property {string} [create] Makes the table that it reads, on a connection of its own.
 */

/** @typedef {{ isError: boolean, isChoice?: boolean, text: string }} Note */

/**
 * @typedef {object} Start The worker's first message.
 * @property {WebAssembly.Module} module
 * @property {Map<string, File>} files
 * @property {string[]} statements They bring back the tables of the worker before.
 */

/**
 * @typedef {{ kind: 'progress', path: string, share: number }
 *   | { kind: 'done', result: unknown }
 *   | { kind: 'crashed', reason: string }} Reply
 */

/**
 * A path or message as the user knows it.
 * @param {string} text
 */
export const withoutFolder = (text) => text.replace(/(^|[\s'(])\/files\//g, '$1');
