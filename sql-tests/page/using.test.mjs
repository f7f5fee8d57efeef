// Each thing that the page offers.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { dbf, fixture, inProject, scratchFolder } from './support.mjs';
import { user } from './visit.mjs';

test('every format shows its rows', async () => {
  await user.oneOfEach();
  assert.deepEqual(await user.tables(), [
    'RDSP2401 | 2 | DATASUS · windows-1252', 'address | 2 | Palm Address · palm', 'customers | 4 | dBASE III · cp850',
    'Bricks | 5 | LEGO Universe · windows-1252', 'orders | 3 | DBISAM 4 · windows-1252', 'products | 120 | FoxPro 2 · windows-1252',
    'russian | 3 | Paradox 7 · windows-1251 (guessed)']);
  const cells = {
    Bricks: 'Moss brick', products: 'Töpferei Weiß', RDSP2401: 'São Paulo', address: 'Müller', russian: 'Москва',
    customers: 'Señor Taco', orders: '2003-02-15',
  };
  for (const [name, cell] of Object.entries(cells)) {
    await user.showTable(name);
    assert.ok((await user.rows()).flat().includes(cell), `${name}: ${await user.rows()}`);
  }
});

test('the page agrees with SQL on the names, columns and errors of an awkward folder', async (t) => {
  const folder = join(scratchFolder(t), 'w');
  const truth = JSON.parse(execFileSync('/usr/bin/python3', ['-B', '-m', 'scenarios.awkward_folder', folder],
    { encoding: 'utf8', env: { ...process.env, PYTHONPATH: `${inProject('.')}:${inProject('sql-tests')}` } }));
  await user.chooseFolder(folder);
  const seen = {};
  for (const name of await user.page.locator('.tables b').allTextContents()) {
    await user.showTable(name);
    const columns = await user.page.locator('#table-grid thead input').evaluateAll((inputs) =>
      inputs.slice(1).map((input) => input.ariaLabel.replace('Filter ', '')));
    seen[name] = columns.length > 0 ? columns : await user.error();
  }
  // The page has its own words for the way out.
  const causes = (tables) => Object.fromEntries(Object.entries(tables).map(([name, facts]) =>
    [name, typeof facts === 'string' ? facts.replace(`${dirname(folder)}/`, '').split(';')[0] : facts]));
  assert.deepEqual(causes(seen), causes(truth));
});

test('a backup is marked, and a database that is not read is named', async () => {
  await user.choose([{ name: 't.dbf', buffer: dbf({ A: 3 }, [['new']]) }, { name: 't.BAK', buffer: dbf({ A: 3 }, [['old'], ['old']]) },
    { name: 'shop.mdb', buffer: Buffer.from('\0\x01\0\0Standard Jet DB\0') }]);
  assert.deepEqual(await user.column(1), ['new']);
  assert.match((await user.notices()).join(), /^shop.mdb: it is a Microsoft Access database/);
  await user.showTable('t_2');
  assert.match(await user.page.locator('#table-facts').textContent(), /it is a backup, t.BAK/);
});

test('files and folders can be dropped, and later ones join them', async () => {
  await user.drop([fixture('shop/customers.dbf')]);
  assert.match(await user.error(), /customers.dbt is missing \(add it to this page\)/);
  await user.drop([fixture('shop/customers.dbt'), fixture('vfp')]);
  await user.showTable('customers');
  assert.equal((await user.rows()).length, 3);
  assert.equal(await user.error(), '');
  assert.ok((await user.tables()).length > 3);
  await user.click('Close all');
  await user.choose([{ name: 'notes.txt', buffer: Buffer.from('no table') }]);
  assert.deepEqual(await user.notices(), ['No table was found in notes.txt.']);
});

test('it pages from both ends, sorts and filters', async () => {
  await user.samples();
  assert.equal(await user.summary(), 'Rows 1 to 100 of 118');
  await user.click('Next');
  assert.equal(await user.summary(), 'Rows 101 to 118 of 118');
  await user.click('First');
  await user.click('Last');
  assert.equal((await user.column(0)).at(-1), '120');
  await user.click('Previous');
  assert.deepEqual([await user.summary(), (await user.column(0)).at(-1)], ['Rows 1 to 18 of 118', '19']);
  await user.click('PRICE decimal');
  assert.equal((await user.column(4))[0], '3.45');
  await user.click('PRICE decimal');
  assert.equal((await user.column(4))[0], '34.70');
  await user.filter('MAKER', 'TÖPF');
  await user.filter('PRICE', '< 4.5');
  const shown = await user.rows();
  assert.ok(shown.length > 0 && shown.every((row) => row[3] === 'Töpferei Weiß' && row[4] < 4.5));
  await user.click('Edit as SQL');
  assert.deepEqual(await user.rows(), shown);
  await user.click('Rows', 'tab');
  await user.filter('MAKER', "*[']");
  assert.deepEqual([await user.summary(), await user.error()], ['0 rows', '']);
});

test('memos and pictures can be viewed and saved', async () => {
  await user.samples();
  const viewer = user.page.getByRole('dialog');
  await user.page.getByText('Fired twice').first().click();
  assert.equal(await viewer.locator('pre').textContent(), 'Fired twice at 1040 °C.\nPacked in boxes of 2.');
  await user.click('Close');
  await user.page.getByText('126 bytes').first().click();
  assert.equal(await viewer.locator('img').evaluate((image) => image.decode().then(() => image.naturalWidth)), 16);
  assert.equal(readFileSync(await user.download('Save…')).length, 126);
  assert.equal(user.downloadedName, 'GLAZE.bmp');
  await user.click('Close');
  await user.sql("SELECT printf('%.9000c', 'a') || 'z', printf('%.8000c', 'b')");
  const content = user.page.locator('#viewer-content');
  for (const start of ['aaa', 'bbb']) {
    await user.page.getByRole('gridcell', { name: start }).click();
    assert.equal(await content.evaluate((box) => box.scrollTop), 0);
    await content.evaluate((box) => box.scrollTo(0, 500));
    await user.click('Close');
  }
  await user.sql("SELECT x'00414243'");
  await user.page.getByText('4 bytes').click();
  assert.match(await viewer.locator('pre').textContent(), /00 41 42 43 +·ABC/);
});

test('SQL runs, pages and fails', async () => {
  await user.oneOfEach();
  assert.deepEqual(await user.sql(`CREATE TEMP VIEW v AS SELECT * FROM orders JOIN customers ON id = customer;
    SELECT name, sum(total), 9007199254740993, 1e300, NULL FROM v GROUP BY 1 -- by name`),
  [['Café Müller', '26.75', '9007199254740993', '1e+300', 'NULL'], ['Señor Taco', '240.00', '9007199254740993', '1e+300', 'NULL']]);
  await user.sql('SELECT a.rowid FROM products a, bricks');
  await user.click('Next');
  assert.equal(await user.summary(), 'Rows 101 to 200');
  await user.click('Previous');
  assert.equal(await user.summary(), 'Rows 1 to 100');
  await user.sql('SELECT 1; SELECT * FROM nobody');
  assert.match(await user.error(), /no such table: nobody$/);
});

test('other encodings, deleted rows, salvage and passwords', async () => {
  await user.choose(['shop/customers.dbf', 'shop/customers.dbt', 'dbf/odd/short.dbf', 'encrypted/vault.dat', 'encrypted/vault.blb'].map(fixture));
  await user.showTable('customers');
  const encoding = user.page.getByLabel('Encoding');
  for (const name of (await encoding.locator('option').allTextContents()).slice(1)) {
    await user.awaitWork(() => encoding.selectOption(name));
    assert.deepEqual([name, await user.error(), (await user.rows()).length], [name, '', 3]);
  }
  await user.awaitWork(() => encoding.selectOption('cp866'));
  assert.equal((await user.column(2))[0], 'CafВ MБller');
  await user.awaitWork(() => user.page.getByLabel('Show deleted rows').check());
  assert.deepEqual([(await user.rows()).length, await user.page.locator('tr.deleted').count()], [4, 1]);

  await user.showTable('short');
  assert.match(await user.error(), /^short.dbf: .*“Salvage a damaged file” reads those/);
  await user.awaitWork(() => user.page.getByLabel('Salvage').check());
  assert.equal(await user.summary(), '2 rows');

  await user.showTable('vault');
  for (const [password, error] of [['wrong', /the password is wrong/], ['Sésame', /^$/]]) {
    await user.page.getByLabel('Password').fill(password);
    await user.awaitWork(() => user.page.keyboard.press('Enter'));
    assert.match(await user.error(), error);
  }
  assert.ok((await user.rows()).length > 0);
});

test('the check lists what is wrong', async () => {
  await user.choose([fixture('dbf/basic.dbf')]);
  await user.click('Check', 'tab');
  await user.click('Check this table’s file');
  assert.equal(await user.summary(), 'No problems in 1 file.');
  await user.choose([fixture('dbf/odd/short.dbf'), fixture('dbf/text/unmarked.dbf')]);
  await user.click('Check', 'tab');
  await user.click('Check all files');
  assert.equal(await user.summary(), '1 error and 1 warning in 3 files.');
  assert.match((await user.rows())[0].join(' '), /^short.dbf short error .*holds 2 of 5 records/);
});

test('the keyboard alone will do', async () => {
  const { page } = user;
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  const tabTo = async (selector) => {
    for (let presses = 0; await page.locator(`${selector}:focus`).count() === 0; ++presses) {
      assert.ok(presses < 50, selector);
      await page.keyboard.press('Tab');
    }
  };
  await tabTo('#samples');
  await user.awaitWork(() => page.keyboard.press('Enter'));
  await tabTo('[role=option]');
  await user.awaitWork(() => page.keyboard.press('ArrowDown'));
  assert.equal(await page.locator('#table-name').textContent(), 'authors');
  const [, [, , name]] = await user.rows();
  await tabTo('td');
  for (const key of ['ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  assert.equal(await page.locator('dialog[open] pre').textContent(), name);
  await page.keyboard.press('Escape');
  assert.equal(await focused(), name);
  await tabTo('[role=tab]');
  for (const key of ['End', 'ArrowLeft']) await page.keyboard.press(key);
  await tabTo('textarea');
  await user.awaitWork(() => page.keyboard.press('Control+Enter'));
  assert.equal((await user.column(1))[1], name);
});

test('it fits a narrow window, and follows the dark setting', async () => {
  const paper = () => user.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await paper();
  await user.page.emulateMedia({ colorScheme: 'dark' });
  assert.notEqual(await paper(), light);
  await user.page.setViewportSize({ width: 340, height: 640 });
  await user.samples();
  for (const tab of ['Rows', 'Structure', 'SQL', 'Check']) {
    await user.click(tab, 'tab');
    assert.equal(await user.page.evaluate(() => document.documentElement.scrollWidth), 340, tab);
  }
  await user.click('☰ 4 tables');
  await user.showTable('books');
  await user.page.setViewportSize({ width: 740, height: 360 });
  const { y, height } = await user.page.locator('#table-grid .rows').boundingBox();
  assert.ok(height > 220 && y + height < 360, `${y} ${height}`);
  await user.click('More');
  await user.download('CSV', 'Download the table');
});
