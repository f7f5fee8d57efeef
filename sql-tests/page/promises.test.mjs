// Nothing leaves, nothing changes, text stays text, and large or foreign files read right.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { appendFileSync, copyFileSync, readFileSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { dbf, fixture, hugeDbf, scratchFolder } from './support.mjs';
import { browser, user } from './visit.mjs';

test('neither the page nor its worker can make a request', async (context) => {
  let connections = 0;
  const server = createServer((_, response) => response.end()).on('connection', () => ++connections).listen(0, '127.0.0.1');
  context.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const address = `http://127.0.0.1:${server.address().port}/`;
  const requests = [];
  user.page.on('request', (request) => requests.push(request.url()));
  await user.samples();
  assert.deepEqual(requests.filter((url) => !url.startsWith('blob:')), []);

  const tryToFetch = (url) => fetch(url, { mode: 'no-cors' }).then(() => 'sent', () => 'refused');
  assert.equal(await user.page.evaluate(tryToFetch, address), 'refused');
  assert.equal(await user.page.workers()[0].evaluate(tryToFetch, address), 'refused');
  await user.page.evaluate((src) => Promise.all(['img', 'script'].map((tag) => new Promise((done) => {
    document.body.append(Object.assign(document.createElement(tag), { src, onload: done, onerror: done }));
  }))), address);
  assert.equal(connections, 0);
  assert.ok(user.complaints.splice(0).some((text) => text.includes('Content Security Policy')));

  const unguarded = await browser.newPage();
  await unguarded.goto(address);
  await unguarded.close();
  assert.ok(connections > 0, 'the server would have noticed');
});

test('text from files is only text', async () => {
  const markup = '<img src=x onerror=alert(1)><script>alert(2)</script>';
  const name = `<b>"it's`;
  await user.choose([
    { name: `${name}.dbf`, buffer: dbf({ '<i>"\';--': 60, rowid: 1 }, [[markup, 'x'], ['', 'y']]) },
    { name: '__proto__', buffer: dbf({ A: 1 }, [['a']]) }]);
  assert.deepEqual((await user.tables()).map((line) => line.split(' | ')[0]), [name, '__proto__']);
  await user.filter('<i>"\';--', '= ' + markup);
  assert.deepEqual(await user.rows(), [['1', markup, 'x']]);
  await user.page.getByRole('gridcell', { name: markup, exact: true }).click();
  assert.equal(await user.page.locator('dialog pre').textContent(), markup);
  assert.equal(await user.page.locator(':is(main, dialog) :is(img, script, i, b b)').count(), 0);
});

test('no SQL changes a file, and one that changes is noticed', async (context) => {
  const folder = scratchFolder(context);
  const path = join(folder, 'basic.dbf');
  copyFileSync(fixture('dbf/basic.dbf'), path);
  appendFileSync(join(folder, 'long.dbf'), dbf({ A: 254 }, Array(400_000).fill(['a'])));
  await user.chooseFolder(folder);
  const own = `${folder.split('/').at(-1)}/basic.dbf`;
  for (const [sql, error] of [
    ['DELETE FROM basic', /^This page is read-only/],
    [`CREATE VIRTUAL TABLE w USING dbf('${own}', mode=rw); DELETE FROM w`, /permission denied/],
    [`SELECT legacy_export('${own}.dbf', 'SELECT 1')`, /permission denied/],
    [`VACUUM INTO '${own}'`, /./]]) {
    await user.sql(sql);
    assert.match(await user.error(), error);
  }
  assert.deepEqual(await user.sql('SELECT count(*) FROM basic'), [['3']]);
  assert.deepEqual([readdirSync(folder), readFileSync(path)], [['basic.dbf', 'long.dbf'], readFileSync(fixture('dbf/basic.dbf'))]);

  appendFileSync(join(folder, 'long.dbf'), 'more');
  await user.sql('SELECT count(*) FROM long');
  assert.match(await user.error(), /it has moved or changed/);
});

test('Shift-JIS has what Windows added, and other scripts are right too', async () => {
  const bytes = (hex) => Buffer.from(hex, 'hex').toString('latin1');
  const texts = [
    ['sjis', 0x7B, '8740fbfc8bb4955c8160b1', '①髙橋表～ｱ'], ['gbk', 0x7A, 'b1b1bea9e946', '北京镕'],
    ['korean', 0x79, 'bcadbfef8c63', '서울똠'], ['big5', 0x78, 'a578a55ff9d6', '台北碁'],
    ['unmarked', 0, '938c8b9e93738d608be620938c8b9e82cc82a8935882c582b7', '東京都港区 東京のお店です']];
  await user.choose(texts.map(([name, mark, hex]) => ({ name: `${name}.dbf`, buffer: dbf({ A: 30 }, [[bytes(hex)]], mark) })));
  for (const [name, , , text] of texts) assert.deepEqual(await user.sql(`SELECT * FROM ${name}`), [[text]]);
});

test('rows past 4 GiB are right, and little is read to show them', async (context) => {
  const { path, numbers, count } = hugeDbf(scratchFolder(context));
  await user.choose([path]);
  const workers = user.page.workers();
  await Promise.all(workers.map((worker) => worker.evaluate(() => {
    const { readAsArrayBuffer } = FileReaderSync.prototype;
    globalThis.bytesRead = 0;
    FileReaderSync.prototype.readAsArrayBuffer = function (blob) {
      globalThis.bytesRead += blob.size;
      return readAsArrayBuffer.call(this, blob);
    };
  })));
  assert.deepEqual((await user.rows())[0], ['1', 'record 1']);
  await user.click('Last');
  assert.deepEqual((await user.rows()).at(-1), [`${count}`, `record ${count}`]);
  assert.deepEqual((await user.sql(`SELECT a FROM huge WHERE rowid IN (${numbers})`)).flat(), numbers.map((number) => `record ${number}`));
  const bytesRead = await Promise.all(user.page.workers().map((worker) => worker.evaluate(() => globalThis.bytesRead)));
  assert.ok(bytesRead.some((bytes) => bytes > 0) && bytesRead.every((bytes) => bytes < 1e7), `${bytesRead}`);

  await user.start('SELECT count(*) FROM huge');
  await user.page.locator('progress[value]').waitFor();
  assert.match(await user.page.locator('#status-text').textContent(), /huge.dbf/);
  await user.awaitWork(() => user.page.keyboard.press('Escape'));
  assert.equal(await user.summary(), 'Cancelled.');
});

test('a download or a sort that outgrows the cache is whole', async () => {
  await user.samples();
  const rows = 600_000;
  await user.sql(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT ${rows})
    SELECT printf('%0100d', i * 7919 % ${rows}) AS line FROM n ORDER BY 1`);
  const lines = readFileSync(await user.download('CSV', 'Download the result'), 'latin1').split('\r\n').slice(1, -1);
  assert.equal(lines.length, rows);
  assert.ok(lines.every((line, index) => line === String(index).padStart(100, '0')));
});
