"""Text reads as its author typed it, whatever the file says about it."""
import random
import sqlite3
import unicodedata
from pathlib import Path

from fixtures.generators import dbf, dbisam

from .sentences import SENTENCES
from .support import Scenario

GUESSED = ("cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp874 cp437 cp737 cp850 cp852 cp857 "
           "cp862 cp866 koi8-r gbk big5 cp932 euc-jp euc-kr").split()
RUSSIAN = SENTENCES[9][1].split()
SPANISH = ["ESPAÑA", "Cáceres", "Mérida", "Logroño", "Córdoba", "Cádiz"]


class Text(Scenario):
    def write(self, values, mark=0, cpg=None, name="A", kind="C"):
        Path("t.dbf").write_bytes(dbf.table([dbf.Field(name, kind, 80)], [[each] for each in values],
                                            language=mark))
        Path("t.cpg").unlink(missing_ok=True)
        if cpg:
            Path("t.cpg").write_text(cpg)
        self.open("t.dbf")

    def values(self):
        return [row[0] for row in self.rows("SELECT * FROM t")]

    def source(self):
        return self.value("SELECT encoding_source FROM legacy_tables('t.dbf')")

    def warnings(self):
        rows = self.rows("SELECT severity, message FROM legacy_check('t.dbf')")
        self.assertEqual([row for row in rows if row[0] != "warning"], [])
        return "\n".join(message for _, message in rows)


class Encodings(Text):
    def test_what_we_wrote_reads_back_however_short(self):
        pick, number = random.Random(1), 0
        for encodings, sentence in SENTENCES:
            for encoding in encodings.split() + ["utf-8"]:
                words = sentence.split()
                for count in (1, 1, 1, 2, 3, 5, len(words)):
                    case = pick.choice([str, str, str.lower] + [str.upper] * ("ß" not in sentence))
                    values = [case(word) for word in pick.sample(words, min(count, len(words)))]
                    values = [value[:pick.choice([1, 2, 3, 99, 99])] for value in values]
                    self.open(f"{(number := number + 1)}.dbf", f"columns='A C(60)', encoding='{encoding}'")
                    self.db.execute("BEGIN")
                    kept = [value for value in values
                            if self.db.execute("INSERT OR IGNORE INTO t VALUES (?)", [value]).rowcount]
                    self.db.execute("COMMIT")
                    self.open(f"{number}.dbf")
                    self.assertEqual(self.values(), kept, encoding)

    def test_unmarked_sentences(self):
        for encodings, sentence in SENTENCES:
            for encoding in [each for each in encodings.split() if each in GUESSED][:3] + ["utf-8"]:
                self.write([word.encode(encoding) for word in sentence.split()])
                self.assertEqual(self.values(), sentence.split(), encoding)

    def test_false_claims_are_overruled(self):
        for words, encoding, mark, cpg in [
                (SPANISH, "utf-8", 0x57, None), (SPANISH, "utf-8", 0, "1252"),
                (SPANISH, "cp1252", 3, "UTF-8"),
                (SENTENCES[-1][1].split(), "euc-kr", 0, "UTF-8"), (RUSSIAN, "cp1251", 0x57, None),
                (RUSSIAN, "cp866", 2, None), (SENTENCES[0][1].split(), "cp1252", 0xC9, None)]:
            self.write([word.encode(encoding) for word in words], mark, cpg)
            self.assertEqual((self.values(), self.source()), (words, "content"), encoding)
            self.assertIn("cannot be in the encoding that the file names", self.warnings())
            self.open("t.dbf", "mode=rw")
            self.assertRaisesRegex(sqlite3.OperationalError, "give encoding=", self.rows, "DELETE FROM t")
            self.open("t.dbf", f"mode=rw, encoding='{encoding}'")
            self.db.execute("INSERT INTO t SELECT * FROM t")
            self.open("t.dbf", "encoding=cp437")
            self.assertEqual(self.values(), [word.encode(encoding).decode("cp437") for word in words] * 2)

    def test_a_doubtful_claim_stands_with_a_warning(self):
        self.write([word.encode("cp1250") for word in SENTENCES[4][1].split()], 3)
        self.assertEqual(self.source(), "header")
        self.assertIn("looks more like windows-1250", self.warnings())

    def test_mixtures(self):
        for cpg in (None, "UTF-8"):
            self.write([word.encode() for word in SPANISH] + ["ARAÑA".encode("cp1252"), b"Espa\xc3"], 0, cpg)
            self.assertEqual(self.values()[:-1], SPANISH + ["ARAÑA"])
            self.assertEqual(self.rows("SELECT rowid FROM t WHERE a IN ('ARAÑA', 'Cádiz')"), [(6,), (7,)])
            self.assertIn("mixes utf-8 and windows-1252", self.value(
                "SELECT group_concat(message) FROM legacy_check('t.dbf')"))
        for other, words in [("windows-1250", SENTENCES[4][1].split()), ("cp866", RUSSIAN)]:
            self.write([word.encode("cp1251") for word in RUSSIAN + SENTENCES[10][1].split()]
                       + [word.encode(other) for word in words], 0xC9)
            self.assertIn(f"mixes windows-1251 and {other}", self.warnings())

    def test_a_cpg_that_names_nothing_known(self):
        self.write([b"a"], 3, "Klingon\x1b")
        self.assertIn("t.cpg names no known encoding but 'Klingon?'", self.warnings())

    def test_dbisam_is_never_taken_for_dos(self):
        table = dbisam.Table([dbisam.Field("A", "String", 40)])
        for word in SPANISH:
            table.add([word.encode("cp850")])
        Path("t.dat").write_bytes(table.data())
        self.assertNotRegex(self.value("SELECT encoding FROM legacy_tables('t.dat')"), "^cp[48]")


class OddValues(Text):
    def test_leftovers_after_a_nul(self):
        self.write([b"Oslo \0rdam", b"\0\0\0A", b"ab\0\1c", "wide".encode("utf-16-le"), b"Oslo"], 3)
        self.assertEqual(self.values(), ["Oslo", "\0\0\0A", "ab\0\1c", "w\0i\0d\0e", "Oslo"])
        self.assertEqual(self.rows("SELECT rowid FROM t WHERE a = 'Oslo'"), [(1,), (5,)])
        self.assertIn("follows a NUL", self.warnings())
        self.open("t.dbf", "mode=rw")
        self.assertRaisesRegex(sqlite3.IntegrityError, "holds a NUL", self.rows,
                               "INSERT INTO t VALUES ('a' || char(0) || 'b')")
        self.write([b"05.11\0PA", b"7\x009.1"], kind="N")
        self.assertEqual(self.values(), [5.11, 7])

    def test_more_spellings_of_null(self):
        for kind, value in [("D", b"********"), ("L", b"?????"), ("F", b"NaN"), ("N", b"-nan"),
                            ("N", b"    "), ("N", b"****"), ("N", b"\0\0\0\0"), ("N", b" **\0")]:
            self.write([value], kind=kind)
            self.assertEqual((self.values(), self.warnings()), ([None], ""))

    def test_soft_returns(self):
        for mark, stored, read in [(3, b"a \x8d\nb", "a \x8d\nb"), (0xF0, b"\xc3\xa9 \x8d\nb", "é \nb"),
                                   (0xF0, "č\n".encode(), "č\n"), (0x4D, b"a \x8d\nb", "a \nb")]:
            memos = dbf.Memos("dbt3")
            Path("t.dbf").write_bytes(dbf.table([dbf.Field("M", "M", 10)], [[memos.text(stored)]], 0x83,
                                                mark))
            Path("t.dbt").write_bytes(memos.file())
            self.open("t.dbf", "strict=yes")
            self.assertEqual((self.values(), self.warnings()), ([read], ""))

    def test_a_name_that_is_cut_inside_a_character(self):
        for cpg, name in [("UTF-8", "ДАННЫЕ".encode()[:11]), ("936", "省市名称区县".encode("gbk")[:11])]:
            self.write([b"x"], cpg=cpg, name=name)
            self.assertIn(self.value("SELECT name FROM pragma_table_info('t')"), ["ДАННЫ", "省市名称区"])

    def test_fields_of_254_that_are_255_wide(self):
        fields = [dbf.Field("A", "C", 254), dbf.Field("B", "C", 254), dbf.Field("N", "N", 3)]
        Path("t.dbf").write_bytes(dbf.header(fields, 1, length_error=2)
                                  + b" " + b"one".ljust(255) + b"two".ljust(255) + b"123")
        self.open("t.dbf")
        self.assertEqual((self.rows("SELECT * FROM t"), self.warnings()), ([("one", "two", 123)], ""))

    def test_a_table_without_fields(self):
        Path("t.dbf").write_bytes(dbf.table([], [[], []]))
        self.open("t.dbf", "mode=rw")
        self.db.execute("INSERT INTO t DEFAULT VALUES")
        self.assertEqual(self.values(), [None] * 3)


class Folding(Scenario):
    def test_every_character_folds_alike_in_any_case_and_composition(self):
        def fold(text):
            return self.value("SELECT legacy_fold(?)", text)

        known = unicodedata.ucd_3_2_0  # which every Python has, and the table's Unicode includes
        characters = [chr(code) for code in range(1, 0x30000) if known.category(chr(code))[0] in "LNS"]
        for start in range(0, len(characters), 500):
            text = " ".join(characters[start:start + 500])
            folded = fold(text)
            for form in (unicodedata.normalize("NFD", text), unicodedata.normalize("NFC", text), folded):
                self.assertEqual(fold(form), folded)
            self.assertEqual(fold(text.lower()), folded)
