'use strict';

const { dirname, join } = require('node:path');

/** @param {string} name A file of this platform's package. */
function platformFile(name) {
  const platformPackage = `sqlite-legacy-${process.platform}-${process.arch}`;
  try {
    return join(dirname(require.resolve(`${platformPackage}/package.json`)), name);
  } catch (cause) {
    throw new Error(`sqlite-legacy needs the package ${platformPackage} beside it. There is one for ` +
      'Linux with glibc and macOS, on x64 and arm64, and for Windows on x64 and ia32.', { cause });
  }
}

/** @type {import('./index.d.ts').getLoadablePath} */
function getLoadablePath() {
  return platformFile(`legacy.${Reflect.get({ win32: 'dll', darwin: 'dylib' }, process.platform) ?? 'so'}`);
}

/** @type {import('./index.d.ts').getCommandPath} */
function getCommandPath() {
  return platformFile(process.platform === 'win32' ? 'sqlite-legacy.exe' : 'sqlite-legacy');
}

/** @type {import('./index.d.ts').load} */
function load(db) {
  // Given the whole name, SQLite hides why a library does not load behind a second attempt.
  db.loadExtension(getLoadablePath().replace(/\.\w+$/, ''));
}

module.exports = { getCommandPath, getLoadablePath, load };
