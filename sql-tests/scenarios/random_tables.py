"""Tables of each format, full of values that are easy to compare wrongly."""
import struct
from pathlib import Path

from fixtures.generators import blowfish, datasus, dbf, dbisam, fdb, palmdb, paradox

ROWS = 150
TEXTS = [b"", b"5", b"05", b"5.0", b" 5", b"1e1", b"+", b"abc", b"ABC", b"abc ", b"Abd", b"ab", b"\xe9",
         b"\xc9", b"ab\xe9", b"a\x85", b"a\x18", b"\x81", b"2001", b"same tail 1", b"other tail 1",
         b"Inf", b"a_b", b"ab-"]
INTEGERS = [0, 1, -1, 5, 10, 13, 21, 2001, 2**31 - 1, -2**31 + 1]
REALS = [0.0, 5.0, -0.5, 0.1, 2.63, 10.0, 1e30, float("inf"), float("nan")]


def dbf_parts(pick, count, swapped=False):
    fields = [dbf.Field("c", "C", 16, 0, dbf.NULLABLE), dbf.Field("n", "N", 18),
              dbf.Field("r", "C" if swapped else "N", 8, 0 if swapped else 2, dbf.NULLABLE),
              dbf.Field("d", "D", 8), dbf.Field("l", "L", 1), dbf.Field("i", "I", 4),
              dbf.Field("b", "B", 8), dbf.Field("_NullFlags", "0", 1)]
    choices = [TEXTS + [b"a\0\1", b"a\0\2", b"4000000000000000", b"4000000000000001"],
               ["", "***", "5.5", "1 2", "007", "9007199254740993", *map(str, INTEGERS)],
               ["", "5.00", "5", "0.10", "-0.50", "2.63", "2.64", "1,5", "1x", "10.00", "99999.99"],
               ["", "20010203", "20010231", "20011231", "19991231", "20020101", "1/2/2001"],
               ["T", "F", "?", "x", "2", "5"], [dbf.i32(number) for number in INTEGERS],
               [dbf.double(number) for number in REALS], [b"\0"] * 6 + [b"\1", b"\2"]]
    rows = [[pick.choice(each) for each in choices] for _ in range(count)]
    return fields, dbf.records(fields, rows, deleted=pick.sample(range(1, count), count // 10))


def write_dbf(pick):
    fields, records = dbf_parts(pick, ROWS)
    Path("t").write_bytes(dbf.header(fields, ROWS, 0x30, 3) + records)


def write_wide_dbf(pick, encodings):
    """As GIS programs write them, with nothing to mark the encoding. A value has any of those given."""
    def text(width):
        words = ["Park", "park", "ROAD", "a\\b", "~", "@", "北京", "市", "表", "能力", "ｱ", "Река", "река", "서울",
                 "é", "𠀀"]
        stored = " ".join(pick.choices(words, k=pick.choice([0, 1, 2, 3, 40]))).encode(pick.choice(encodings),
                                                                                       "ignore")
        return (stored + pick.choice([b""] * 9 + [b"\xff", b"\0old"]))[:width]

    def number(places):
        size = pick.choice([0, 1, 5, -1, -5, 179]) + pick.choice([0, 0, pick.random(), -1e-15])
        return pick.choice([f"{size:.{places}f}"] * 4
                           + [f"{size:.11e}", f"{size:+.1f}", "", "1,5", "inf", "-0.0"])

    fields = [dbf.Field("wide", "C", 254), dbf.Field("narrow", "C", 9), dbf.Field("n", "N", 24, 15),
              dbf.Field("f", "F", 19, 11)]
    rows = [[text(254), text(9), number(15), number(11)] for _ in range(2 * ROWS)]
    Path("t").write_bytes(dbf.header(fields, len(rows)) + dbf.records(fields, rows))


def write_pattern(pick):
    """Column r is text in one file, and each has another encoding."""
    for number, language in enumerate([3, 0x4D, 0xF0]):
        fields, records = dbf_parts(pick, ROWS // 3, swapped=number == 1)
        header = dbf.header(fields, ROWS // 3, 3, language)
        Path(f"t{number}.dbc").write_bytes(datasus.compress(header, records))


def write_dbisam(pick):
    choices = {"String": TEXTS, "Integer": INTEGERS, "Float": REALS, "Date": [0, 730519, 730851, -5],
               "BCD": [dbisam.bcd(text) for text in ("5", "0.1", "-2.63")], "Memo": TEXTS + [b"a\0"],
               "LargeInt": [5, 2**53, 2**53 + 1], "Bytes": [b"abc", b"5"]}
    table = dbisam.Table([dbisam.Field("c" + name, name, 12) for name in choices], locale=0x409)
    for _ in range(ROWS):
        table.add([pick.choice([None, *each]) for each in choices.values()], pick.random() < 0.1)
    Path("t").write_bytes(table.data())
    Path("t.blb").write_bytes(table.blobs())


def write_encrypted_dbisam(pick):
    write_dbisam(pick)
    cipher = blowfish.Cipher(b"secret")
    Path("t").write_bytes(cipher.table(Path("t").read_bytes()))
    Path("t.blb").write_bytes(cipher.blobs(Path("t.blb").read_bytes()))


def write_paradox(pick, rows_per_block=7):
    choices = {"A": TEXTS + [b"\0x"], "I": INTEGERS, "N": REALS + [-0.0], "D": [730519, 730851, 0, -5],
               "L": [0, 1, 5], "#": ["5", "0.1", "-2.63"], "M": TEXTS + [b"a\0"], "Y": [b"abc", b"5"]}
    table = paradox.Table([paradox.Field(f"c{number}", kind, 14) for number, kind in enumerate(choices)])
    for _ in range(ROWS):
        table.add([pick.choice([None, *each]) for each in choices.values()])
    Path("t").write_bytes(table.data(rows_per_block, backwards=True))
    Path("t.mb").write_bytes(table.blobs)


def write_organizer(pick):
    records = [(pick.choice([0, 1, palmdb.SECRET]), pick.choice([b"\xff\xff", b"\xc2\x43", b"\xc2\x5f"])
                + bytes([pick.choice([1, 5, 0x85])]) + palmdb.strings(*pick.choices(TEXTS, k=2)))
               for _ in range(ROWS)]
    Path("t").write_bytes(palmdb.container(b"DATAtodo", b"\0\0abc", records))


def write_fdb(pick, key):
    choices = {fdb.INTEGER: INTEGERS, fdb.TEXT: TEXTS, fdb.BIGINT: [5, 2**32 + 5, -1, 2**53 + 1, 2**53],
               fdb.BOOLEAN: [0, 1], fdb.FLOAT: REALS + [(fdb.TEXT, b"x"), (fdb.INTEGER, 5)]}
    tags = [key, *(tag for tag in choices if tag != key)]
    rows = [[pick.choice([None, *choices[tag]]) for tag in tags] for _ in range(ROWS)]
    table = fdb.Table("t", [(f"c{tag}", tag) for tag in tags], rows, 64)
    Path("t").write_bytes(fdb.database([table]))


def write_palmdb(pick):
    texts = [text + b"\0" for text in TEXTS]
    integers = [struct.pack(">i", number) for number in INTEGERS]
    reals = [struct.pack(">d", number) for number in REALS]
    choices = {palmdb.STRING: texts, palmdb.INTEGER: integers, palmdb.FLOAT: reals, palmdb.LINKED: texts,
               palmdb.CALCULATED: [tag + value for tag, values in
                                   [(b"\1", texts), (b"\2", integers), (b"\x09", reals)]
                                   for value in values]}
    records = [(pick.choice([0] * 9 + [palmdb.DELETED]),
                palmdb.db_record([pick.choice([b"\0", *each]) for each in choices.values()]))
               for _ in range(ROWS)]
    Path("t").write_bytes(palmdb.db([(b"c%d" % kind, kind) for kind in choices], records))
