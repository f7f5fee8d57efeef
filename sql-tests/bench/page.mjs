// Opens a DBF in the page of a new browser, scans it, and prints what that took as JSON.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { User, launch } from '../page/support.mjs';

const path = process.argv[2];
const browser = await launch();
const user = await User.arrive(browser);

/** From that event to the moment that the grid has rows. */
async function timed(event, grid, act) {
  await user.page.evaluate(([type, id]) => {
    addEventListener(type, () => { globalThis.start = performance.now(); }, { capture: true });
    globalThis.shown = new Promise((done) => new MutationObserver(() => {
      if (document.querySelector(`#${id} tbody td`)) done(performance.now() - globalThis.start);
    }).observe(document.getElementById(id), { childList: true, subtree: true }));
  }, [event, grid]);
  await act();
  return user.page.evaluate(() => globalThis.shown);
}

const firstRows = await timed('change', 'table-grid', () => user.choose([path]));
const scan = await timed('keydown', 'sql-grid', () => user.sql(`SELECT sum(amount) FROM ${basename(path, '.dbf')}`));
const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
const peaks = processInfo.filter(({ type }) => type === 'renderer')
  .map(({ id }) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1] / 1000);
await user.leave();
await browser.close();
console.log(JSON.stringify({ first_rows: firstRows, scan, megabytes: Math.max(...peaks) }));
