// Firefox and WebKitGTK, from file://, through plain WebDriver.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { fixture, inProject, scratchFolder } from './support.mjs';

const BROWSERS = {
  Firefox: {
    driver: (port) => [process.env.GECKODRIVER ?? 'geckodriver', '--port', port],
    capabilities: (downloads) => ({
      'moz:firefoxOptions': { args: ['-headless'], prefs: { 'browser.download.folderList': 2, 'browser.download.dir': downloads } },
    }),
  },
  WebKitGTK: { driver: (port) => ['xvfb-run', '-a', 'WebKitWebDriver', `--port=${port}`], capabilities: () => ({}), savesNothing: true },
};

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  server.close();
  return port;
}

async function eventually(look) {
  for (let tries = 0; ; ++tries) {
    try {
      return await look();
    } catch (error) {
      if (tries === 600) throw error;
      await sleep(100);
    }
  }
}

for (const [name, { driver, capabilities, savesNothing }] of Object.entries(BROWSERS)) {
  test(`${name} opens, filters and downloads`, async (context) => {
    const port = await freePort();
    const [program, ...words] = driver(port);
    // The browser must end before its folder is removed.
    context.after(() => process.kill(-running.pid, 'SIGKILL'));
    const home = scratchFolder(context);
    const running = spawn(program, words, { detached: true, stdio: 'ignore', env: { ...process.env, HOME: home } });
    const ask = async (path, body) => {
      const reply = await fetch(`http://127.0.0.1:${port}${path}`, body && { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });
      const { value } = await reply.json();
      assert.ok(reply.ok, value?.message);
      return value;
    };
    await eventually(() => ask('/status'));
    const session = `/session/${(await ask('/session', { capabilities: { alwaysMatch: capabilities(home) } })).sessionId}`;
    const evaluate = (script) => ask(`${session}/execute/sync`, { script, args: [] });
    const act = async (selector, deed, body = {}) => {
      const [element] = Object.values(await ask(`${session}/element`, { using: 'css selector', value: selector }));
      await ask(`${session}/element/${element}/${deed}`, body);
    };
    const shows = (summary) => eventually(async () =>
      assert.equal(await evaluate("return document.querySelector('#table-grid [role=status]').textContent"), summary));

    await ask(`${session}/url`, { url: pathToFileURL(inProject('build/sqlite-legacy.html')).href });
    await act('#file-input', 'value', { text: ['shop/customers.dbf', 'shop/customers.dbt'].map(fixture).join('\n') });
    await shows('3 rows');
    await act('[aria-label="Filter NAME"]', 'value', { text: 'taco' });
    await shows('1 row');
    // WebKitGTK's test browser would ask where to save, so there the file is taken from the link.
    if (savesNothing) {
      await evaluate(`HTMLAnchorElement.prototype.click = () => {};
        URL.createObjectURL = (blob) => blob.text().then((text) => { window.saved = text; })`);
    }
    await act('[data-save-table=csv]', 'click');
    const saved = () => (savesNothing ? evaluate('return window.saved') : readFileSync(join(home, 'customers.csv'), 'utf8'));
    await eventually(async () => assert.match(await saved(), /^[^\n]*\n4,Señor Taco,[^\n]*\n$/));
  });
}
