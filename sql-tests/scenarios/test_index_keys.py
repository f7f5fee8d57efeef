"""The keys that a table's own program would have stored, and refusals where those are not known."""
import sqlite3
import struct
from pathlib import Path

from fixtures.generators.dbf_index import CANDIDATE, NULLABLE, UNIQUE, Tag

from .indexed import Indexed

COLUMNS = "NAME C(8), QTY N(7,3), BORN D, OK L, CODE C(5)"
ROW = "INSERT INTO t VALUES (' Zoë b', 2.675, '1984-02-29', 1, ' 12x')"
TEXTS = {
    "name": " Zoë b  ", "T->NAME + t.code": " Zoë b   12x ", "name - code": " Zoë b 12x   ",
    "UPPE(name)": " ZOË B  ", "LOWER(name)": " zoë b  ", "ALLTRIM(name) + '|'": "Zoë b|",
    "TRIM(name) + [|] + LTRIM(code)": " Zoë b|12x ", "SUBSTR(name, 2, 2) + SUBS(code, 4)": "Zox ",
    "LEFT(name, 2) + RIGHT(code, 3)": " Z2x ", "STR(qty)": "         3", "STR(qty, 6, 2)": "  2.68",
    "STR(-qty / 100, 4, 1)": " 0.0", "STR(qty, 3, 2)": "2.7", "STR(qty - 2, 3, 2)": ".68",
    "STRZERO(-qty, 5)": "-0003", "STR(VAL(code) * 2 + 1 - 7 % 4, 3)": " 22", "DTOS(born + 1)": "19840301",
    "DTOC(born, 1)": "19840229", "STR(YEAR(born), 4) + PADL(MONTH(born), 2, '0') + PADR(DAY(born), 3)":
    "19840229 ", "PADL(name, 3) + SPACE(1) + CHR(65)": " Zo A", "STR(LEN(name) + RECNO(), 2)": " 9",
    "STR(INT(qty) + ABS(-1), 1)": "3", "BINTOC(258, 2)": "\x81\x02", "DESCEND('AB')": "¿¾",
    "IIF(ok .AND. !DELETED() .AND. qty>2.AND.born<>born+1, 'y', 'n')": "y",
    "IIF(NOT ok OR code == ' 12x' OR EMPTY(name) OR ISNULL(qty), 'y', 'n')": "n",
    "IF('12' $ code .AND. code >= ' 12x ' .AND. name # ' Zoë c  ', NVL(code, ''), '')": " 12x ",
}


def stored(text):
    return text.encode("latin-1")


def double(number):
    bits, = struct.unpack(">Q", struct.pack(">d", number))
    return struct.pack(">Q", bits ^ (2**64 - 1 if number < 0 else 2**63))


class Keys(Indexed):
    def test_expressions(self):
        self.make(COLUMNS, [Tag(f"T{n}", key, len(text)) for n, (key, text) in enumerate(TEXTS.items())])
        self.db.execute(ROW)
        self.assertEqual({key: self.entries(place) for place, key in enumerate(TEXTS, 1)},
                         {key: [(stored(text), 1)] for key, text in TEXTS.items()})

    def test_foxpro_types(self):
        keys = {"n": double(-1.5), "i": b"\x7f\xff\xff\xfe", "y": b"\x80\0\0\0\0\0\x27\x10",
                "d": double(2451545), "s": double((2451545 * 86400 + 7) * (1 / 86400)), "l": b"T",
                "TTOD(s)": double(2451545), "b * 2": double(0.5)}
        self.make("N N(5,1), I I, Y Y, D D, S T, L L, B B",
                  [Tag(f"T{n}", key, len(keys[key])) for n, key in enumerate(keys)])
        self.db.execute("INSERT INTO t VALUES (-1.5, -2, 1, '2000-01-01', '2000-01-01 00:00:07', 1, 0.25)")
        self.assertEqual({key: self.entries(place, b"\0")[0][0] for place, key in enumerate(keys, 1)}, keys)

    def test_clipper_types(self):
        keys = {"qty": b"002.675", "-qty": b",,*.&%'", "born": b"19840229", "ok": b"T",
                "STR(qty) + STR(MONTH(born))": b"  2.675  2", "STR(qty * 1000, 3)": b"***"}
        self.make(COLUMNS, others=[Tag(f"i{n}", key, len(keys[key]), decimals=3)
                                   for n, key in enumerate(keys)], dialect="dbase3")
        self.db.execute(ROW)
        self.assertEqual({key: self.ntx_entries(f"i{n}")[0][0] for n, key in enumerate(keys)}, keys)

    def test_the_key_length_tells_whose_str_it_is(self):
        self.make(COLUMNS, [Tag("A", "STR(qty)", 7), Tag("B", "STR(qty)", 10)], dialect="foxpro")
        self.db.execute(ROW)
        self.assertEqual(self.entries(1) + self.entries(2), [(b"  2.675", 1), (b"         3", 1)])

    def test_collations(self):
        self.make("A C(5)", [Tag(name, "a", 10, collation=name) for name in ("GENERAL", "SPANISH")])
        self.db.execute("INSERT INTO t VALUES ('Chñé'), ('ß-1Ø')")
        both = (bytes.fromhex("76761e57810000000000"), 2)
        self.assertEqual(self.entries(1, b"\0"), [(bytes.fromhex("62697066000501000000"), 1), both])
        self.assertEqual(self.entries(2, b"\0"), [(bytes.fromhex("63716601000000000000"), 1), both])

    def test_filtered_unique_and_nullable_tags(self):
        self.make("A C(1)", [Tag("LIVE", "a", 2, "!DELETED() AND a > 'a'", NULLABLE),
                             Tag("ONCE", "a", 2, options=NULLABLE | UNIQUE)], options="deleted=yes")
        self.db.executescript("INSERT INTO t VALUES ('b'), (NULL), ('b'), ('a')")
        self.db.execute("DELETE FROM t WHERE rowid = 1")
        self.assertEqual(self.entries(1), [(b"\x80b", 3)])
        self.assertEqual(self.entries(2), [(b"\0\0", 2), (b"\x80a", 4), (b"\x80b", 1)])
        self.db.execute("UPDATE t SET _deleted = 0, a = 'c' WHERE rowid = 1")
        self.assertEqual(self.entries(1), [(b"\x80b", 3), (b"\x80c", 1)])
        self.assertEqual([number for _, number in self.entries(2)], [2, 4, 1])
        self.assertEqual(self.index_problems(), [])
        self.assertEqual(self.value("SELECT legacy_reindex('t')"), 2)
        self.assertEqual([number for _, number in self.entries(2)], [2, 4, 3, 1])


class Constraints(Indexed):
    def test_a_candidate_key(self):
        self.make("ID I", [Tag("PK", "id", 4, options=CANDIDATE)])
        self.db.executescript("INSERT INTO t VALUES (1), (2), (3); DELETE FROM t WHERE id = 3")
        for sql in ("INSERT INTO t VALUES (9), (1)", "UPDATE t SET id = 2", "INSERT INTO t VALUES (3)"):
            self.assert_refused(sql, "UNIQUE constraint failed: tag PK of t.cdx", sqlite3.IntegrityError)
        self.assert_refused("INSERT INTO t VALUES (NULL)", "it is NULL", sqlite3.IntegrityError)
        self.db.execute("INSERT OR IGNORE INTO t VALUES (1), (4), (4)")
        self.assertEqual([number for _, number in self.entries(1, b"\0")], [1, 2, 3, 4])

    def test_keys_that_are_not_certain(self):
        for tag, value, reason in [
                (Tag("A", "STR(VAL(a), 2)", 2), "123", "too wide for STR"),
                (Tag("A", "STR(VAL(a), 9)", 9), "1e3", "exponent"),
                (Tag("A", "STR(8 / VAL(a), 4)", 4), "0", "divides by zero"),
                (Tag("A", "a", 4, "a = '1'"), "12", "SET EXACT"),
                (Tag("A", "a", 4, signature=0), "_", "sort order")]:
            self.make("A C(4) NOT NULL", [tag])
            self.db.execute("INSERT INTO t VALUES ('1'), ('2')")
            self.assert_refused(f"INSERT INTO t VALUES ('{value}')", f"tag A of t.cdx .* certain: .*{reason}",
                                sqlite3.IntegrityError)

    def test_stored_keys_show_how_case_is_changed(self):
        self.make("A C(1)", others=[Tag("i", "UPPER(a)", 1)], dialect="dbase3")
        self.assert_refused("INSERT INTO t VALUES ('é')", "programs differ", sqlite3.IntegrityError)
        self.db.execute("INSERT INTO t VALUES ('%')")
        for name in ("t.dbf", "i.ntx"):
            data = Path(name).read_bytes()
            at = data.rindex(b"%")
            Path(name).write_bytes(data[:at] + b"\xe8" + data[at + 1:])
        self.db.execute("INSERT INTO t VALUES ('é')")
        self.assertEqual(self.ntx_entries("i"), [(b"\xe8", 1), (b"\xe9", 2)])


class Refusals(Indexed):
    def test_tags_that_cannot_be_kept(self):
        for tag, reason in [
                (Tag("X", "DTOC(born)", 8), "SET DATE"), (Tag("X", "MYFUNC(name)", 8), "function MYFUNC"),
                (Tag("X", "name", 16, collation="PINYIN"), "collation PINYIN"),
                (Tag("X", "DELETED()", 1, signature=5), "binary"), (Tag("X", "other", 8), "no field other"),
                (Tag("X", "name + qty", 8), "types"), (Tag("X", "(name", 8), "syntax"),
                (Tag("X", "(" * 200 + "name" + ")" * 200, 8), "nested"), (Tag("X", "qty", 5), "5 bytes")]:
            self.make(COLUMNS, [Tag("FINE", "name", 8), tag])
            for sql in (ROW, "SELECT legacy_pack('t')", "SELECT legacy_reindex('t')"):
                self.assert_refused(sql, f"tag X of t.cdx .*{reason}.*detach_index=yes")
            self.assertEqual(self.index_problems(), [])
        self.open("t.dbf", "mode=rw, detach_index=yes")
        self.db.execute(ROW)
        self.assertEqual(sorted(path.name for path in Path().iterdir()), ["t.cdx.detached", "t.dbf"])

    def test_a_national_sort_order(self):
        self.make("A C(2)", others=[Tag("i", "a", 2)], dialect="dbase3")
        self.db.execute("INSERT INTO t VALUES ('ab'), ('cd')")
        for name in ("t.dbf", "i.ntx"):
            Path(name).write_bytes(Path(name).read_bytes().replace(b"ab", b"\xe4b"))
        for sql in ("DELETE FROM t", "SELECT legacy_reindex('t')"):
            self.assert_refused(sql, "i.ntx .*national sort order.*detach_index=yes")

    def test_a_stale_index_until_it_is_rebuilt(self):
        self.make("A C(3)", [Tag("A", "a", 4, options=NULLABLE)], [Tag("i", "a + '.'", 4, "!ISNULL(a)")])
        self.db.execute("INSERT INTO t VALUES ('one'), ('two')")
        self.open("t.dbf", name="reader")
        Path("t.dbf").write_bytes(Path("t.dbf").read_bytes().replace(b"one", b"zen"))
        self.assertEqual(self.value("SELECT rowid FROM reader WHERE a = 'zen'"), 1)
        self.assertRegex("\n".join(self.index_problems()),
                         "tag A of t.cdx is stale.*\nthe index i.ntx is stale")
        for sql in ("DELETE FROM t", "SELECT legacy_pack('t')"):
            self.assert_refused(sql, "tag A of t.cdx is stale.*legacy_reindex")
        self.assertEqual(self.value("SELECT legacy_reindex('t')"), 2)
        self.db.execute("INSERT INTO t VALUES ('six')")
        self.assertEqual(self.ntx_entries("i"), [(b"six.", 3), (b"two.", 2), (b"zen.", 1)])
        self.assertEqual(self.index_problems(), [])

    def test_damage(self):
        self.make("A C(200) NOT NULL", [Tag("A", "a", 200)], [Tag("i", "a", 200)])
        self.db.executemany("INSERT INTO t VALUES (?)", [[str(n) * 100] for n in range(10, 60)])
        for name, root_at in [("t.cdx", 1536), ("i.ntx", 4)]:
            sound = Path(name).read_bytes()
            root = sound[root_at:root_at + 4]
            child_at = int.from_bytes(root, "little") + (216 if name == "t.cdx" else 8)
            loop = root[::-1] if name == "t.cdx" else root
            for data in (sound[:-1024], sound[:child_at] + loop + sound[child_at + 4:]):
                Path(name).write_bytes(data)
                self.assertIn(f"{name} is damaged", self.index_problems()[0])
                self.assert_refused("DELETE FROM t", "damaged.*legacy_reindex")
                self.db.execute("SELECT legacy_reindex('t')")
                self.assertEqual(self.index_problems(), [])
        Path("t.cdx").write_bytes(b"index")
        self.assertIn("t.cdx is damaged", self.index_problems()[0])
        self.assert_refused("DELETE FROM t", "t.cdx cannot be kept.*detach_index=yes")

    def test_a_list_of_indexes_is_taken_at_its_word(self):
        self.make("A C(1)", others=[Tag("t1", "a", 1)], dialect="dbase3")
        self.db.execute("INSERT INTO t VALUES ('a')")
        self.open("t.dbf", "mode=rw, indexes='t2.ntx'")
        self.assert_refused("UPDATE t SET a = 'b'", "t2.ntx, but there is no such file")
        self.open("t.dbf", "mode=rw, indexes=''")
        self.db.execute("UPDATE t SET a = 'b'")
        self.assertEqual(self.ntx_entries("t1"), [(b"a", 1)])
