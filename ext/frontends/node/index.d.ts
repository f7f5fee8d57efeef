/** A connection of better-sqlite3, or of node:sqlite that was opened with `allowExtension: true`. */
export interface Database {
  loadExtension(path: string): unknown;
}

/** Gives the connection the modules dbf, dbisam, fdb, palmdb and paradox, and the legacy_ functions. */
export function load(db: Database): void;

/** The extension's file, for a program that loads it itself. */
export function getLoadablePath(): string;

/** The file of the command sqlite-legacy. */
export function getCommandPath(): string;
