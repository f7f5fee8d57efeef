#!/usr/bin/env node
// Runs this platform's command, and ends as it does.
'use strict';

const { spawn } = require('node:child_process');
const { getCommandPath } = require('./index.js');

const command = spawn(getCommandPath(), process.argv.slice(2), { stdio: 'inherit' });
// It needs a moment to remove what is unfinished. Windows would kill it, and a console tells it itself.
for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
  process.on(signal, () => process.platform !== 'win32' && command.kill(signal));
}
command.on('exit', (status, signal) => {
  process.exitCode = status ?? 1;
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
});
