// Uses the installed npm package as its manual says, with both kinds of connection.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { DatabaseSync } from 'node:sqlite';
import { getLoadablePath, load } from 'sqlite-legacy';

const require = createRequire(import.meta.url);
const BetterDatabase = require('better-sqlite3');

assert.match(process.version, /^v22\./);
assert.ok(existsSync(getLoadablePath()));
assert.equal(require('sqlite-legacy').load, load);
// @ts-expect-error: the types know what a connection is.
assert.throws(() => load({}), TypeError);

const [first, second] = [() => new DatabaseSync(':memory:', { allowExtension: true }), () => new BetterDatabase(':memory:')]
  .map((connect) => {
    const db = connect();
    load(db);
    db.prepare('SELECT legacy_attach(?)').get(process.argv[2]);
    const { NAME } = db.prepare('SELECT name FROM customers WHERE id = 4').get();
    db.close();
    return NAME;
  });
assert.equal(first, second);
console.log(first);
