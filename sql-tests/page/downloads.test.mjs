// Downloads hold what is shown, as the command would write it.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { dbf, fixture, inProject, scratchFolder } from './support.mjs';
import { user } from './visit.mjs';

const command = (...words) => spawnSync(inProject('build/sqlite-legacy'), words, { encoding: 'utf8' });
const dump = (database) => execFileSync('sqlite3', [database, '.dump'], { encoding: 'utf8' });
const csvLines = async (group) => readFileSync(await user.download('CSV', group), 'utf8').split('\r\n').slice(1, -1);
const sheet = async () => String(execFileSync('unzip', ['-p', await user.download('Excel', 'Download the result'), 'xl/worksheets/sheet1.xml']));

test('a folder of every format downloads as the command converts it', async (context) => {
  const folder = scratchFolder(context);
  await user.chooseFolder(fixture(''));
  for (const [button, file] of [['SQLite', 'all.sqlite'], ['Excel', 'all.xlsx']]) {
    const path = await user.download(button, 'Download all');
    command('convert', fixture(''), join(folder, file));
    const read = button === 'SQLite' ? dump : (book) => execFileSync('unzip', ['-p', book], { encoding: 'utf8' });
    assert.ok(read(path).length > 20_000);
    assert.equal(read(path), read(join(folder, file)));
  }
  assert.ok((await user.notices()).some((text) => text.startsWith('short was left out')));
  await user.page.getByRole('button', { name: 'Dismiss all' }).click();
  assert.deepEqual(await user.notices(), []);
});

test('text that would run in a spreadsheet is saved only after a choice', async () => {
  await user.choose([{ name: 'sums.dbf', buffer: dbf({ A: 8 }, [['=1+1']]) }]);
  for (const [choice, line] of [['Save as they are', '=1+1'], ["Save with ' before them", `"'=1+1"`]]) {
    await user.click('CSV');
    assert.match((await user.notices())[0], /formula/);
    assert.equal(readFileSync(await user.download(choice), 'utf8'), `\uFEFFA\r\n${line}\r\n`);
  }
});

test('a table downloads as the command converts it', async (context) => {
  const folder = scratchFolder(context);
  await user.samples();
  for (const [button, style, ...flags] of [['Parquet', 'plain'], ['CSV', 'plain'], ['CSV', 'commas', '--bom'],
    ['CSV', 'semicolons', '--bom', '--delimiter', ';', '--decimal', ',']]) {
    const own = join(folder, `${style}.${button.toLowerCase()}`);
    command('convert', ...flags, fixture('catalogue/products.dbf'), own);
    await user.page.getByRole('combobox', { name: 'Kind of CSV' }).selectOption(style);
    assert.deepEqual(readFileSync(await user.download(button, 'Download the table')), readFileSync(own), own);
    assert.equal(user.downloadedName, `products.${button.toLowerCase()}`);
  }
});

test('the scripts have the structure, and a report can go with them', async () => {
  await user.chooseFolder(fixture('library'));
  await user.page.getByLabel('with a report').check();
  for (const [button, kind] of [['PostgreSQL', 'postgres'], ['MySQL', 'mysql']]) {
    const script = readFileSync(await user.download(button), 'utf8');
    assert.match(script, /FOREIGN KEY/);
    assert.equal(script, command('convert', '--structure', '--to', kind, fixture('library'), '-').stdout);
  }
  const report = readFileSync(await user.download('Save the report'), 'utf8');
  assert.match(report, /library\/books.cdx/);
  assert.doesNotMatch(report, /\/files\//);
});

test('the filtered rows are saved in their order, or else all', async () => {
  await user.samples();
  await user.filter('MAKER', 'töpf');
  await user.filter('PRICE', '< 10');
  await user.click('PRICE decimal');
  const codes = (lines) => lines.flatMap((line) => line.match(/^\d{5}/) ?? []);
  assert.deepEqual(codes(await csvLines('Download the table')), await user.column(1));
  await user.page.getByLabel('Which rows').selectOption('all');
  assert.equal(codes(await csvLines('Download the table')).length, 118);
});

test('a result is not run again for its download', async () => {
  await user.samples();
  const shown = await user.sql('SELECT random() FROM products');
  const lines = await csvLines('Download the result');
  await user.click('Next');
  assert.deepEqual(lines, [...shown, ...await user.rows()].flat());
  await user.sql('CREATE TABLE log(n); INSERT INTO log VALUES (1) RETURNING n');
  assert.deepEqual(await csvLines('Download the result'), ['1']);
  assert.deepEqual(await user.sql('SELECT count(*) FROM log'), [['1']]);
});

test('a result keeps its dates and codes, and tells of rounding', async () => {
  await user.choose(['catalogue/products.dbf', 'catalogue/products.fpt', 'dbf/vfp.dbf', 'dbf/vfp.fpt'].map(fixture));
  await user.sql("SELECT min(added), date('1991-01-02'), min(code) FROM products");
  assert.match(await sheet(), /<v>33239<\/v>.*?<v>33240<\/v>.*?>00101<\/t>/);
  await user.sql("SELECT price FROM products WHERE rowid = 1 UNION SELECT '05021'");
  assert.match(await sheet(), />05021<\/t>/);
  await user.sql('SELECT money FROM vfp');
  await sheet();
  assert.match((await user.notices()).join(), /keeps some 15 digits/);
});

test('a double click saves once, and a guess is told of until the next download', async () => {
  await user.choose([{ name: 't.dbf', buffer: dbf({ A: 9 }, [['M\xfcller']], 0) }, { name: 'u.dbf', buffer: dbf({ A: 1 }, [['a']]) }]);
  const saved = [];
  user.page.on('download', (download) => saved.push(download.suggestedFilename()));
  await user.awaitWork(() => user.page.getByRole('button', { name: 'SQLite' }).dblclick({ delay: 100 }));
  assert.deepEqual(await user.notices(), ['t: its encoding was guessed to be windows-1252']);
  await user.showTable('u');
  await user.download('CSV', 'Download the table');
  assert.deepEqual([saved, await user.notices()], [['tables.sqlite', 'u.csv'], []]);
});

test('a view and a result carry the warnings of their tables, and a script has a view\'s rows', async () => {
  await user.choose([{ name: 't.dbf', buffer: dbf({ A: 9 }, [['M\xfcller']], 0) }, { name: 'u.dbf', buffer: dbf({ A: 9 }, [['\xe9t\xe9']], 0) }]);
  const warning = ['t: its encoding was guessed to be windows-1252'];
  await user.sql('CREATE VIEW v AS SELECT upper(a) AS b FROM t; SELECT * FROM v');
  await csvLines('Download the result');
  assert.deepEqual(await user.notices(), warning);
  await user.showTable('v');
  await csvLines('Download the table');
  assert.deepEqual(await user.notices(), warning);
  assert.match(readFileSync(await user.download('PostgreSQL'), 'utf8'), /MüLLER/);
});

test('a download that lacks a memo file asks for it', async () => {
  await user.choose([fixture('shop/customers.dbf'), fixture('dbf/basic.dbf')]);
  await user.download('SQLite', 'Download all');
  assert.deepEqual(await user.page.locator('#notice-list button').allTextContents(), ['Add the memo file of customers…', 'Salvage customers']);
});
