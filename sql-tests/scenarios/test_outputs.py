"""The flags of convert that choose rows and shape text: --query, --with-file, --blobs, JSON Lines and CSV."""
import csv
import json
import sqlite3
import struct
from contextlib import closing
from pathlib import Path

from .support import Scenario

BITMAP = b"BM" + struct.pack("<I4xII", 58, 54, 40) + bytes(40)


def sized(data):
    return struct.pack("<I", len(data)) + data


def ole_object(kind, data):
    return b"\x15\x1c wrapper" + struct.pack("<II", 0x501,
                                             2) + sized(kind + b"\0") + bytes(8) + sized(data) + b"end"


class Outputs(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures()

    def lines(self, *words):
        return [json.loads(line, parse_float=str)
                for line in self.command("convert", *words, "-", "--to", "jsonl").stdout.splitlines()]

    def make_sqlite(self, path, sql, rows):
        with closing(sqlite3.connect(path)) as db, db:
            db.execute(sql)
            name = db.execute("SELECT name FROM sqlite_master").fetchone()[0]
            db.executemany(f'INSERT INTO "{name}" VALUES (?)', [[row] for row in rows])

    def test_json_lines_have_numbers_with_their_digits(self):
        Path("t.csv").write_text("n,code,ok\n12345678901234567.10,007,true\n")
        self.assertEqual(self.lines("t.csv"), [{"n": "12345678901234567.10", "code": "007", "ok": True}])

    def test_a_query_compares_numbers_and_runs_once(self):
        self.assertEqual(self.lines("shop", "--query",
                                    "SELECT id FROM customers WHERE balance > 99 AND id < 2"),
                         [{"ID": 1}])
        self.command("convert", "shop", "r.sqlite", "--verify", "--query",
                     "SELECT random() a, since FROM customers")
        self.assertIn('"SINCE" date', self.command(
            "convert", "shop", "-", "--to", "postgres", "--query", "SELECT since FROM customers").stdout)
        self.command("convert", "shop", "x.csv", "--query", "DELETE FROM customers RETURNING id", status=1)

    def test_with_file_leaves_out_the_folders_before_the_wildcard(self):
        self.assertEqual(self.lines("monthly/RD*.dbc", "--with-file")[0]["_file"], "RDSP2401.dbc")
        self.assertEqual(self.lines("./mon*/RD*.dbc", "--with-file")[0]["_file"], "monthly/RDSP2401.dbc")
        self.command("convert", "shop", "x.sqlite", "--with-file", status=2)

    def test_csv_flags_change_numbers_but_not_text(self):
        select = "SELECT 1.5 a, '1.5' b, 'x;y' c"
        for words in (["query", "shop", select], ["convert", "shop", "-", "--to", "csv", "--query", select]):
            self.assertEqual(self.command(*words, "--delimiter", ";", "--decimal", ",", "--bom").stdout,
                             '\ufeffa;b;c\r\n1,5;1.5;"x;y"\r\n')
        done = self.command("convert", "shop/customers.dbf", "-", "--to", "csv", "--decimal", ",")
        self.assertIn(',"120,50"', done.stdout)

    def test_blobs_become_files_that_open_and_stay_in_their_folder(self):
        package = b"\2\0a.gif\0c:\\a.gif\0\0\0\3\0" + sized(b"..\\a.gif\0") + sized(b"GIF89a!")
        other, cut = ole_object(b"Word.Document", b"text" + BITMAP), ole_object(b"PBrush", BITMAP)[:-20]
        blobs = [(ole_object(b"PBrush", BITMAP + bytes(6)), ".bmp", BITMAP), (BITMAP, ".bmp", BITMAP),
                 (b"\1\0\0\1" + sized(b"GIF87a"), ".gif", b"GIF87a"), (other, ".bin", other),
                 (cut, ".bin", cut),
                 (ole_object(b"Package", package), ".gif", b"GIF89a!")]
        self.make_sqlite("in.db", 'CREATE TABLE "../t"("/../c")', [blob for blob, _, _ in blobs])
        self.command("convert", "in.db", "out/", "--blobs", "out/files")
        (table,) = Path("out").glob("*.csv")
        paths = [Path(row[0]) for row in list(csv.reader(table.read_text().splitlines()))[1:]]
        self.assertEqual([(path.parent, path.suffix, path.read_bytes()) for path in paths],
                         [(Path("out/files"), ending, content) for _, ending, content in blobs])

    def test_a_declared_type_of_a_sqlite_file_stays_text(self):
        self.make_sqlite("in.db", 'CREATE TABLE t(a "int); CREATE TABLE evil(b")', [1])
        self.command("convert", "in.db", "in.db", "out.sqlite")
        self.assertEqual(self.connect("out.sqlite").execute("SELECT name FROM sqlite_master").fetchall(),
                         [("t",), ("t_2",)])

    def test_a_table_without_rowids_goes_into_a_script(self):
        self.make_sqlite("in.db", "CREATE TABLE t(a PRIMARY KEY) WITHOUT ROWID", ["Zed"])
        self.assertIn("Zed", self.command("convert", "in.db", "-", "--to", "postgres").stdout)

    def test_a_folder_of_results_replaces_no_input(self):
        Path("a.csv").write_text("n\n1\n")
        self.assertIn("to be read", self.command("convert", "a.csv", "./", "--force", status=2).stderr)
