"""A write never harms what was there: bytes that we do not understand, and other programs' files."""
import fcntl
import os
import sqlite3
import struct
from pathlib import Path

from fixtures.generators import dbf

from .support import Scenario, write_numbered

NAME_AND_MEMO = [dbf.Field("NAME", "C", 5), dbf.Field("NOTE", "M", 10)]
PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 7 + b"IEND"


def folder():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


class Keeping(Scenario):
    def assert_refused(self, sql, words):
        before = folder()
        self.assertRaisesRegex(sqlite3.DatabaseError, words, self.rows, sql)
        self.assertEqual(folder(), before)


class Packing(Keeping):
    def pack(self, rows, memo_name, memo_bytes, version, fields=NAME_AND_MEMO):
        """The first record is deleted. Returns the memo file afterwards."""
        Path("t.dbf").write_bytes(dbf.table(fields, rows, version, 3, deleted=[1]))
        Path(memo_name).write_bytes(memo_bytes)
        self.open("t.dbf", "mode=rw")
        before = self.rows("SELECT * FROM t")
        self.assertEqual(self.value("SELECT legacy_pack('t')"), 1)
        self.assertEqual(self.rows("SELECT * FROM t"), before)
        return Path(memo_name).read_bytes()

    def test_pictures_in_a_dbase_iii_file(self):
        memos = dbf.Memos("dbt3")
        dead, first, text = memos.text(b"x" * 900), memos.text(PICTURE), memos.text(b"text")
        memos.add(b"an older text that nothing points at")
        rows = [["a", dead], ["b", memos.text(PICTURE[::-1])], ["c", first], ["d", text], ["e", text]]
        packed = self.pack(rows, "t.dbt", memos.file(), 0x83)
        self.assertEqual((packed.find(PICTURE), packed.find(PICTURE[::-1])), (512, 512 * 6))
        self.assertEqual(len(packed), len(memos.file()) - 3 * 512)

    def test_a_memo_under_a_null_flag(self):
        memos = dbf.Memos("fpt", 64)
        fields = [dbf.Field("NOTE", "M", 4, 0, dbf.NULLABLE), dbf.Field("_NullFlags", "0", 1)]
        rows = [[memos.binary(b"dead"), b"\0"], [memos.binary(b"typed in Harbour"), b"\1"],
                [dbf.i32(9999), b"\1"]]
        self.pack(rows, "t.fpt", memos.file(), 0x30, fields)
        table = Path("t.dbf").read_bytes()
        Path("t.dbf").write_bytes(table[:-8] + b"\0" + table[-7:])
        self.assertEqual(self.value("SELECT note FROM t LIMIT 1"), "typed in Harbour")

    def test_a_memo_file_with_free_lists_stays_as_it_is(self):
        for start, signature in [(8, b"SIxMemo"), (512, b"FlexFile3\3")]:
            memos = dbf.Memos("fpt", 64)
            memos.data = (bytes(start) + signature).ljust(1024, b"\0")
            rows = [[name, memos.text(name.encode() * 99)] for name in "abc"]
            self.assertEqual(self.pack(rows, "t.fpt", memos.file(), 0xF5), memos.file())
            self.assertEqual(self.value("SELECT note FROM t"), "b" * 99)


class Neighbours(Keeping):
    def setUp(self):
        super().setUp()
        write_numbered("data/t.dbf", 0, 3)
        os.symlink("data/t.dbf", "link.dbf")

    def test_an_index_that_cannot_be_kept_is_refused_or_set_aside(self):
        for name in ("T.NDX", "t.idx", "t.ind", "t.mdx", "t.nsx"):
            Path("data", name).write_bytes(b"index")
            for path in ("data/t.dbf", "link.dbf"):
                self.open(path, "mode=rw")
                self.assert_refused("UPDATE t SET id = 9", f"{name}.*detach_index=yes")
            self.open("link.dbf", "mode=rw, detach_index=yes")
            before = folder()
            self.db.executescript("DELETE FROM t WHERE 0; BEGIN; DELETE FROM t; ROLLBACK")
            self.assertEqual(folder(), before)
            Path("data", name + ".detached").write_bytes(b"older")
            self.db.execute("UPDATE t SET id = id + 1")
            self.assertEqual({path.name: path.read_bytes() for path in Path("data").glob(name + "*")},
                             {name + ".detached": b"older", name + ".detached2": b"index"})

    def test_an_index_comes_back_if_the_commit_fails(self):
        Path("data/t.ndx").write_bytes(b"index")
        write_numbered("other.dbf", 0, 3)
        self.open("data/t.dbf", "mode=rw, detach_index=yes")
        self.open("other.dbf", "mode=rw", name="other")
        self.db.executescript("BEGIN; DELETE FROM t; DELETE FROM other")
        write_numbered("other.dbf", 0, 4)
        self.assert_refused("COMMIT", "ignores its locks")

    def test_the_index_of_a_dbisam_table_of_the_same_name_is_not_ours(self):
        for name in ("t.dat", "t.idx"):
            Path("data", name).write_bytes(bytes(600))
        self.open("data/t.dbf", "mode=rw, detach_index=yes")
        self.db.execute("DELETE FROM t")
        self.assertTrue(Path("data/t.idx").exists())

    def test_records_stay_with_their_shapes(self):
        Path("data/t.shx").write_bytes(bytes(100 + 4 * 8))
        self.open("link.dbf", "mode=rw")
        self.db.executescript("INSERT INTO t VALUES (4, 'had none'); UPDATE t SET id = 0; DELETE FROM t")
        self.assert_refused("INSERT INTO t VALUES (5, '')", "shapefile")
        self.assert_refused("SELECT legacy_pack('t')", "shapefile")


class Encodings(Keeping):
    def write(self, values, encoding):
        Path("t.dbf").write_bytes(dbf.table([dbf.Field("A", "C", 40)], [[value] for value in values],
                                            encoding=encoding))
        self.open("t.dbf", "mode=rw")

    def test_a_guess_is_written_down(self):
        self.write(["CIRURGIãO", "São João da Conceição", "Informação não disponível", "pães"], "cp850")
        self.db.executescript("BEGIN; UPDATE t SET a = '' WHERE rowid > 1")
        self.open("t.dbf", name="again")
        self.assertEqual(self.value("SELECT a FROM again"), "CIRURGIãO")
        self.db.execute("COMMIT")
        self.db.executescript("DELETE FROM t WHERE rowid > 1; SELECT legacy_pack('t')")
        self.assertEqual(self.rows("SELECT * FROM again"), [("CIRURGIãO",)])
        self.assertEqual((Path("t.cpg").read_text(), Path("t.dbf").read_bytes()[29]), ("850", 0))

    def test_ascii_needs_no_mark_until_other_text_joins_it(self):
        self.write(["plain"], "ascii")
        self.db.executescript("INSERT INTO t VALUES ('more'); SELECT legacy_pack('t')")
        self.assertEqual(list(folder()), ["t.dbf"])
        self.db.execute("INSERT INTO t VALUES ('Ïðèâåò ìèð')")
        self.open("t.dbf")
        self.assertEqual(self.value("SELECT a FROM t WHERE rowid = 3"), "Ïðèâåò ìèð")

    def test_a_cpg_that_names_nothing_is_in_the_way(self):
        Path("t.cpg").write_text("System")
        self.write(["São João da Conceição"], "cp850")
        self.assert_refused("DELETE FROM t", "t.cpg.*encoding=")


class OtherPrograms(Keeping):
    def test_the_memo_file_is_locked_only_while_it_changes(self):
        self.open("t.dbf", "dialect=foxpro, columns='A C(3), M M'")
        self.db.executescript("BEGIN; INSERT INTO t VALUES ('a', 'm')")
        with open("t.fpt", "rb") as memos:
            fcntl.lockf(memos, fcntl.LOCK_SH | fcntl.LOCK_NB, 1, 0)
            self.assertRaisesRegex(sqlite3.OperationalError, "locked", self.rows, "COMMIT")
        self.db.execute("COMMIT")

    def test_a_general_field_is_a_block_of_type_1(self):
        self.open("t.dbf", "dialect=foxpro, columns='G G'")
        self.db.execute("INSERT INTO t VALUES (x'0001')")
        self.assertEqual(Path("t.fpt").read_bytes()[512:522], struct.pack(">II", 1, 2) + b"\0\1")

    def test_harbours_counters(self):
        fields = [dbf.Field("J", "I", 8), dbf.Field("N", "N", 6, 0, dbf.AUTOINCREMENT, 30),
                  dbf.Field("V", "^", 8), dbf.Field("JUNK", "N", 3, 0, 0xF8, 77)]
        table = bytearray(dbf.table(fields, []))
        table[32 + 18:32 + 32] = struct.pack("<BIBQ", 0x0C, 0, 5, 2**40)
        table[96 + 24] = 7
        Path("t.dbf").write_bytes(table)
        self.open("t.dbf", "mode=rw")
        self.db.executescript("INSERT INTO t(junk) VALUES (NULL), (NULL); UPDATE t SET n = 50 WHERE n = 30;"
                              "INSERT INTO t(n) VALUES ('')")
        self.assertEqual(self.rows("SELECT * FROM t"), [(2**40, 50, 10, None), (2**40 + 5, 31, 9, None),
                                                        (2**40 + 10, 51, 11, None)])

    def test_a_table_past_2_gib_gets_a_warning(self):
        write_numbered("t.dbf", 0, 1)
        os.truncate("t.dbf", 2**31)
        self.assertRegex(self.value("SELECT message FROM legacy_check('t.dbf')"), "larger than 2 GiB")
