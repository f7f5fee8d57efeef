// Drives build/sqlite-legacy.html, from file://, as a user would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readdirSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const project = new URL('../../', import.meta.url);
export const inProject = (path) => fileURLToPath(new URL(path, project));
export const fixture = (path) => inProject(`fixtures/${path}`);

export const launch = () => chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  args: ['--disable-background-networking', '--disable-component-update', '--disable-quic', '--disable-sync'],
});

export function scratchFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), 'legacy-page-'));
  test.after(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  return folder;
}

/** The header of a DBF whose fields are all text. */
function dbfHeader(widths, count, language = 3) {
  const fields = Object.entries(widths);
  const header = Buffer.alloc(33 + 32 * fields.length);
  header.set([3, 99, 1, 1]);
  header.writeUInt32LE(count, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + Object.values(widths).reduce((a, b) => a + b), 10);
  header[29] = language;
  fields.forEach(([name, width], index) => {
    header.write(name.padEnd(11, '\0') + 'C', 32 + 32 * index, 'latin1');
    header[48 + 32 * index] = width;
  });
  header[header.length - 1] = 13;
  return header;
}

/** Each character of the texts is one byte. */
export const dbf = (widths, rows, language) => Buffer.concat([dbfHeader(widths, rows.length, language),
  Buffer.from(rows.map((row) => ' ' + Object.values(widths).map((width, index) => row[index].padEnd(width)).join('')).join(''), 'latin1')]);

/** 5 GB, nearly all of it a hole. Only the records of those numbers have text. */
export function hugeDbf(folder) {
  const [stride, count] = [255, 20_000_000];
  const path = join(folder, 'huge.dbf');
  const header = dbfHeader({ A: stride - 1 }, count);
  const numbers = [1, Math.ceil(2 ** 31 / stride), Math.ceil(2 ** 32 / stride), Math.ceil(2 ** 32 / stride) + 1, count];
  const file = openSync(path, 'w');
  writeSync(file, header);
  for (const number of numbers) writeSync(file, ` record ${number}`.padEnd(stride), header.length + (number - 1) * stride);
  closeSync(file);
  return { path, numbers, count };
}

export class User {
  static async arrive(browser, settings = {}) {
    const user = new User();
    user.page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...settings });
    user.page.setDefaultTimeout(60_000);
    user.complaints = [];
    user.page.on('pageerror', (error) => user.complaints.push(String(error)));
    user.page.on('console', (message) => user.complaints.push(message.text()));
    await user.page.goto(new URL('build/sqlite-legacy.html', project).href);
    return user;
  }

  async leave() {
    await this.page.close();
    assert.deepEqual(this.complaints, []);
  }

  async settle() {
    await this.page.locator('body[aria-busy="false"]:not(:has(.counting, .stale, #record:not([hidden]) [aria-busy="true"]))').waitFor();
  }

  /** For an action whose work starts a little later. */
  async awaitWork(act) {
    await this.page.evaluate(() => { document.body.ariaBusy = null; });
    await act();
    await this.settle();
  }

  async click(name, role = 'button') {
    await this.page.getByRole(role, { name, exact: true }).click();
    await this.settle();
  }

  samples() {
    return this.awaitWork(() => this.page.getByRole('button', { name: 'Try the samples' }).click());
  }

  /** A table of each format. */
  oneOfEach() {
    return this.choose(['catalogue/game.fdb', 'catalogue/products.dbf', 'catalogue/products.fpt', 'monthly/RDSP2401.dbc', 'organizer/address.pdb',
      'paradox/russian.db', ...readdirSync(fixture('shop')).map((name) => `shop/${name}`)].map(fixture));
  }

  /** Takes paths, or objects with a name and a buffer. */
  choose(files, button = /(Choose|Add) files/) {
    return this.awaitWork(async () => {
      const [chooser] = await Promise.all([
        this.page.waitForEvent('filechooser'), this.page.getByRole('button', { name: button }).click()]);
      await chooser.setFiles(files.map((file) => (file.buffer ? { mimeType: 'text/plain', ...file } : file)));
    });
  }

  chooseFolder(path) {
    return this.choose([path], /a folder/);
  }

  async drop(files) {
    const session = await this.page.context().newCDPSession(this.page);
    await this.awaitWork(async () => {
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data: { items: [], files, dragOperationsMask: 1 } });
      }
    });
  }

  async showTable(name) {
    await this.page.locator('.tables').getByText(name, { exact: true }).click();
    await this.settle();
  }

  tables() {
    return this.page.locator('.tables > div').evaluateAll((items) =>
      items.map((item) => [...item.children].map((child) => child.textContent).join(' | ')));
  }

  rows() {
    return this.page.locator('section:visible .grid tbody tr').evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  }

  async column(index) {
    return (await this.rows()).map((row) => row[index]);
  }

  summary() {
    return this.page.locator('section:visible .grid [role=status]').textContent();
  }

  error() {
    return this.page.locator('section:visible .grid > .error').textContent();
  }

  notices() {
    return this.page.locator('#notices p').allTextContents();
  }

  filterBox(column) {
    return this.page.getByRole('searchbox', { name: `Filter ${column}`, exact: true });
  }

  filter(column, text) {
    return this.awaitWork(() => this.filterBox(column).fill(text));
  }

  /** The filters and the sorting, in the page's words. */
  inForce() {
    return this.page.locator('.chip > span').allTextContents();
  }

  cell(row, column) {
    return this.page.locator('section:visible .grid tbody tr').nth(row).locator('td').nth(column);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  tableName() {
    return this.page.locator('#table-name').textContent();
  }

  async start(sql) {
    await this.page.getByRole('tab', { name: 'SQL' }).click();
    await this.page.getByRole('textbox', { name: 'SQL' }).fill(sql);
    await this.page.keyboard.press('Control+Enter');
  }

  async sql(sql) {
    await this.start(sql);
    await this.settle();
    return this.rows();
  }

  /** Returns the file's path. */
  async download(button, group) {
    const place = group ? this.page.getByRole('group', { name: group }) : this.page;
    const [download] = await Promise.all([
      this.page.waitForEvent('download'), place.getByRole('button', { name: button }).click()]);
    this.downloadedName = download.suggestedFilename();
    return download.path();
  }
}
