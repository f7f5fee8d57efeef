"""DB files that were written, as Palm::PDB and a plain look at their bytes see them."""
import json
import shutil
import sqlite3
import struct
import subprocess
from pathlib import Path

from fixtures.generators import palmdb

from .support import Scenario, needs

DUMP = """use Palm::PDB; use Palm::Raw; use JSON::PP; my $db = Palm::PDB->new; $db->Load($ARGV[0]);
print encode_json [$db->{name}, unpack("H*", $db->{appinfo}), map {
  [$_->{id}, $_->{category} // 0, [sort keys %{$_->{attributes}}], unpack("H*", $_->{data} // "")]
} @{$db->{records}}]"""


def has_reader():
    return shutil.which("perl") and not subprocess.run(["perl", "-MPalm::PDB", "-e1"],
                                                       capture_output=True).returncode


@needs(has_reader(), "Palm::PDB")
class PalmWriting(Scenario):
    def seen(self, path):
        name, info, *records = json.loads(subprocess.check_output(["perl", "-e", DUMP, path],
                                                                  stderr=subprocess.DEVNULL))
        return name, bytes.fromhex(info), [(id, category, "dirty" in marks, "private" in marks,
                                            bytes.fromhex(data))
                                           for id, category, marks, data in records]

    def test_a_new_file(self):
        self.open("My books.pdb", "columns='Title string, Read boolean, Pages integer, Day date'", "palmdb")
        self.db.execute("INSERT INTO t VALUES ('Emma', 1, 474, '1815-12-23'), ('', 0, -1, NULL)")
        name, info, records = self.seen("My books.pdb")
        self.assertEqual(name, "My books")
        for chunk in (palmdb.chunk(0, b"Title\0Read\0Pages\0Day\0"), palmdb.view(b"All Fields", range(4))):
            self.assertIn(chunk, info)
        self.assertEqual(records, [
            (1, 0, True, False,
             palmdb.db_record([b"Emma\0", b"\1", struct.pack(">i", 474), b"\7\x17\x0c\x17"])),
            (2, 0, True, False, palmdb.db_record([b"\0", b"\0", b"\xff" * 4, bytes(4)]))])

    def test_all_that_is_not_changed_keeps_its_bytes(self):
        fields = [(b"Name", palmdb.STRING), (b"Note", palmdb.NOTE), (b"Link", palmdb.LINK),
                  (b"Sum", palmdb.CALCULATED)]
        cells = [b"a\0", (b"Title", b"Body"), b"\0\0\0\7far\0", b"\2\0\0\0\5"]
        stored = [(palmdb.SECRET | 3, palmdb.db_record(cells))] * 3
        Path("t.pdb").write_bytes(original := palmdb.db(fields, stored, palmdb.chunk(999, b"unknown")))
        _, info, records = self.seen("t.pdb")
        self.open("t.pdb", "mode=rw", "palmdb")
        self.db.execute("UPDATE t SET Name = Name, Note = Note, Link = Link, Sum = Sum")
        self.assertEqual(Path("t.pdb").read_bytes(), original)
        with self.assertRaisesRegex(sqlite3.IntegrityError, "column Link"):
            self.db.execute("UPDATE t SET Link = 'near'")
        self.db.executescript("""UPDATE t SET Name = 'longer', Note = 'New' WHERE rowid = 2;
                                 DELETE FROM t WHERE rowid = 3; INSERT INTO t(Name) VALUES ('b')""")
        _, new_info, (first, second, third, added) = self.seen("t.pdb")
        self.assertEqual((new_info, first, third[2:], added[:3]),
                         (info, records[0], (True, True, b""), (1, 0, True)))
        self.assertEqual(second[:4], (0, 3, True, True))
        self.assertTrue(second[4].endswith(b"New\0" + cells[2] + cells[3]))
        self.assertEqual(self.rows("SELECT *, Note_title FROM t WHERE rowid = 2"),
                         [("longer", "New", "far", 5, "Title")])

    def test_the_limits_of_a_file_and_of_a_record(self):
        self.open("many.pdb", "columns='n integer'", "palmdb")
        self.db.execute("WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 65535)"
                        "INSERT INTO t SELECT i FROM n")
        with self.assertRaisesRegex(sqlite3.IntegrityError, "65535 records"):
            self.db.execute("INSERT INTO t VALUES (0)")
        self.open("wide.pdb", "columns='" + ", ".join(f"n{n} note" for n in range(30)) + "'", "palmdb")
        with self.assertRaisesRegex(sqlite3.IntegrityError, "column n21: .*record longer"):
            self.db.execute(f"INSERT INTO t VALUES ({', '.join(['?1'] * 30)})", ["x" * 3000])
