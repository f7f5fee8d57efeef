"""Very large files, very many, and files that only claim to be."""
import resource
import struct
import unittest
from pathlib import Path

from fixtures.generators import datasus, dbf, dbisam, fdb, palmdb

from .support import SANITIZED, Scenario

PAD = [dbf.Field("N", "N", 9), dbf.Field("PAD", "C", 990)]


def write_sparse(path, pieces):
    with open(path, "wb") as file:
        for offset, content in pieces.items():
            file.seek(offset)
            file.write(content)


def limit(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


class Sizes(Scenario):
    def test_table_and_memo_past_four_gigabytes(self):
        fields, count = [dbf.Field("NOTE", "M", 10), dbf.Field("PAD", "C", 989)], 4_400_000
        header = dbf.header(fields, count, 0x83, 3)
        write_sparse("big.dbf", {0: header, len(header) + (count - 1) * 1000:
                                 dbf.record(fields, ["9000000", "last"])})
        write_sparse("big.dbt", {0: dbf.i32(9_000_001), 9_000_000 * 512: b"far\x1a"})
        for mmap in ("yes", "no"):
            self.open("big.dbf", f"mmap={mmap}, mode=rw")
            self.assertEqual(self.rows("SELECT * FROM t WHERE rowid = ?", count), [("far", "last")])
        self.db.execute("INSERT INTO t VALUES ('further', 'added')")
        self.assertEqual(self.rows("SELECT rowid, * FROM t ORDER BY rowid DESC LIMIT 1"),
                         [(count + 1, "further", "added")])

    def test_five_thousand_files_with_few_descriptors(self):
        for number in range(5000):
            Path(f"part{number:04}.dbf").write_bytes(dbf.table(PAD[:1], [[str(number)]]))
        self.assertEqual(self.output_of("""
            db = connect()
            for mmap in ("yes", "no"):
                db.execute(f"CREATE VIRTUAL TABLE t_{mmap} USING dbf('part*.dbf', mmap={mmap})")
                print(*db.execute(f"SELECT sum(n), count(DISTINCT _file) FROM t_{mmap}").fetchone())
            """, preexec_fn=limit(resource.RLIMIT_NOFILE, 256)), "12497500 5000\n12497500 5000")

    def test_compressed_records_are_found_in_any_order(self):
        records = dbf.records(PAD, [[str(number), f"{number:x}" * 50] for number in range(300)])
        Path("t.dbc").write_bytes(datasus.compress(dbf.header(PAD, 3000), records, 10))
        self.open("t.dbc")
        for rowid in (2999, 1, 1700, 1699, 3000, 301):
            number = (rowid - 1) % 300
            self.assertEqual(self.rows("SELECT * FROM t WHERE rowid = ?", rowid),
                             [(number, f"{number:x}" * 50)])
        self.assertEqual(self.rows("SELECT * FROM t ORDER BY rowid DESC"), self.rows("SELECT * FROM t")[::-1])

    def test_a_large_transaction_spills_and_rolls_back(self):
        self.open("t.dbf", "columns='n N(9), pad C(250)'")
        self.db.executescript("""
            BEGIN;
            WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 60000)
            INSERT INTO t SELECT n, n FROM c;
            SAVEPOINT s; UPDATE t SET n = 0; ROLLBACK TO s; COMMIT""")
        self.assertEqual(self.rows("SELECT sum(n), sum(pad) FROM t"), [(1800030000, 1800030000)])
        self.assertEqual([path.name for path in Path().iterdir()], ["t.dbf"])

    def test_an_ascii_sample_does_not_garble_what_it_missed(self):
        rows = [[b"plain"]] * 100_000
        rows[1000], rows[1001] = ["Zoë".encode()], ["Zoë".encode("cp1252")]
        Path("t.dbf").write_bytes(dbf.table([dbf.Field("A", "C", 5)], rows))
        self.open("t.dbf")
        self.assertEqual(self.value("SELECT encoding_source FROM legacy_tables('t.dbf')"), "default")
        self.assertEqual(self.rows("SELECT rowid FROM t WHERE a = 'Zoë'"), [(1001,), (1002,)])

    def test_the_guess_looks_all_through_the_file(self):
        for start in (0, 49_000, 99_999):
            rows = [[b"plain"]] * 100_000
            rows[start:start + 2000] = [["Нижний Новгород".encode("cp866")]] * len(rows[start:start + 2000])
            Path("t.dbf").write_bytes(dbf.table([dbf.Field("A", "C", 20)], rows))
            self.assertEqual(self.value("SELECT encoding FROM legacy_tables('t.dbf')"), "cp866")


@unittest.skipIf(SANITIZED, "ASan needs more address space than the cap")
class UnderACap(Scenario):
    """512 MB of address space and five seconds of processor time."""

    def answer(self, module, path, sql="SELECT * FROM t", option="strict=no"):
        def cap():
            limit(resource.RLIMIT_AS, 512 << 20)()
            limit(resource.RLIMIT_CPU, 5)()

        return self.output_of(f"""
            import sqlite3
            db = connect()
            try:
                db.execute("CREATE VIRTUAL TABLE t USING {module}('{path}', {option})")
                print(db.execute("{sql}").fetchall())
            except sqlite3.Error as error:
                print(error)
            """, preexec_fn=cap)

    def test_columns(self):
        Path("t.dbf").write_bytes(dbf.table([dbf.Field("A", "C", 1)] * 2040, []))
        self.assertIn("the limit is 2000", self.answer("dbf", "t.dbf"))
        Path("t.pdb").write_bytes(palmdb.db([(b"a", 0)] * 30_000, []))
        self.assertIn("the limit is 2000", self.answer("palmdb", "t.pdb"))
        Path("t.dbf").write_bytes(dbf.table([dbf.Field("A", "C", 1)] * 1999, [["x"] * 1999]))
        self.assertEqual(self.answer("dbf", "t.dbf", "SELECT a_1999 FROM t"), "[('x',)]")

    def test_counts_that_the_file_cannot_hold(self):
        Path("t.dbf").write_bytes(dbf.header(PAD, 2**32 - 1))
        self.assertIn("shorter than its header", self.answer("dbf", "t.dbf"))
        Path("t.dat").write_bytes(dbisam.Table([dbisam.Field("A", "Word")]).header(2**32 - 2))
        self.assertIn("shorter than its header", self.answer("dbisam", "t.dat"))
        empty = fdb.database([fdb.Table("t", [("k", fdb.INTEGER)], [], 0)])
        Path("t.fdb").write_bytes(empty[:-8] + struct.pack("<II", 2**32 - 2, 0))
        self.assertIn("buckets lie inside the file", self.answer("fdb", "t.fdb"))

    def test_files_in_a_pattern(self):
        Path("all").mkdir()
        for number in range(320):
            Path(f"all/{number}.dbf").touch()
            Path(f"link{number}").symlink_to("all")
        self.assertIn("limit of 100000 files", self.answer("dbf", "link*/*.dbf"))

    def test_value_size(self):
        Path("t.dbf").write_bytes(dbf.table([dbf.Field("M", "M", 10)], [["1"]], 0xF5, 3))
        write_sparse("t.fpt", {6: b"\2\0", 512: struct.pack(">II", 1, 2**30), 2**31: b"\0"})
        self.assertIn("over the limit of 134217728", self.answer("dbf", "t.dbf"))

    def test_chains_that_share_a_tail(self):
        count = 50_000
        table = fdb.Table("t", [("k", fdb.INTEGER)], [[0]] * count, count)
        file = bytearray(fdb.database([table]))
        buckets = len(file) - 28 * count
        file[buckets:buckets + 4 * count] = file[buckets:buckets + 4] * count
        Path("t.fdb").write_bytes(file)
        self.assertIn("joins another", self.answer("fdb", "t.fdb"))
        self.assertEqual(self.answer("fdb", "t.fdb", "SELECT count(*) FROM t", "salvage=yes"),
                         f"[({count},)]")

    def test_tables_that_share_their_columns(self):
        wide = fdb.Table("t", [(f"c{number}", fdb.INTEGER) for number in range(2000)], [], 0)
        file = bytearray(fdb.database([wide] + [fdb.Table("t", [], [], 0)] * 1999))
        file[8:8 + 8 * 2000] = file[8:16] * 2000
        Path("t.fdb").write_bytes(file)
        self.assertRegex(self.answer("fdb", "t.fdb", "SELECT legacy_attach('t.fdb')"), r"^\[\(\d,\)\]")

    def test_a_gigabyte_expands_in_bounded_memory(self):
        records = dbf.records(PAD, [["1", "x"]] * 1000)
        Path("t.dbc").write_bytes(datasus.compress(dbf.header(PAD, 10**6), records, 1000))
        self.assertEqual(self.answer("dbf", "t.dbc", "SELECT sum(n) FROM t"), "[(1000000,)]")
        with open("t.dbc", "r+b") as file:
            file.write(dbf.header(PAD, 10))
        self.assertIn("expands past", self.answer("dbf", "t.dbc"))
