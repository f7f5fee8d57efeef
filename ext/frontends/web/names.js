// What the page and its worker agree on.

export const PAGE_ROWS = 100;

/**
 * Each source has a folder of its own.
 * @param {number} source
 */
export const folderOf = (source) => `/files/${source}/`;

/** @typedef {null | bigint | number | string | Uint8Array<ArrayBuffer>} Value An integer is a bigint. */

/** @typedef {Blob | Uint8Array<ArrayBuffer>} Content Bytes only where a worker cannot read a Blob. */

/**
 * @typedef {object} Failure
 * @property {string} error Empty if nothing failed.
 * @property {string} [remedy] The extension's option that gets past it.
 */

/**
 * @typedef {object} SomeRows
 * @property {string[]} columns
 * @property {Value[][]} rows
 * @property {boolean} hasMore
 * @property {string} [lost] Says so if the browser could no longer read a file.
 * @typedef {SomeRows & Failure} Rows One page of a result. Its error is why the rows end here.
 */

/** @typedef {'csv' | 'xlsx' | 'parquet' | 'sqlite' | 'postgres' | 'mysql'} Format */

/**
 * @typedef {object} Part What becomes one table of a download. One of the user's own has no module.
 * @property {string} name
 * @property {string} schema
 * @property {string} [select] Unless all rows are wanted as they are stored: their rowids, or the rows of the user's own.
 * @property {string} [rowid] The name that the rowid has.
 * @property {string} [create] Makes the table, in the schema `exact`.
 * @property {string} [module]
 * @property {string} [path]
 * @property {string} [folder] Its source's, whose listings have it as `listedName` under `folderOptions`.
 * @property {string} [folderOptions]
 * @property {string} [listedName]
 * @property {string} [encoding]
 * @property {string} [encodingSource]
 * @property {string} [remarks]
 * @property {string} [error] Why it does not open.
 * @property {string} [remedy]
 */

/**
 * @typedef {object} Order A download.
 * @property {Format} format
 * @property {string} file
 * @property {Part[]} [parts] Without them, it is the result of the user's SQL.
 * @property {Part[]} [behind] The tables that a view or a result comes from, whose warnings hold for it too.
 * @property {string} [csvStyle] commas, semicolons or plain.
 * @property {boolean} [escapesFormulas]
 * @property {boolean} [reports]
 * @property {string[]} [folders] Those whose files the report lists.
 */

/** @typedef {{ isError: boolean, table: string, text: string, flags: string, remedy: string, errorKind: string }} Note */

/**
 * @typedef {object} Start The worker's first message.
 * @property {WebAssembly.Module} module
 * @property {Map<number, Map<string, Content>>} sources
 * @property {Content[]} kept The tables and views of the worker before, if there was one.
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
export const withoutFolder = (text) => text.replace(/(^|[\s'(>])\/files\/\d+\//g, '$1');
