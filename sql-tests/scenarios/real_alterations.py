"""Alters a copy of each real table under LEGACY_CORPUS; the checker beside that folder judges the indexes."""
import os
import shutil
import sqlite3
import sys
from pathlib import Path

from .support import Scenario

CORPUS = Path(os.environ["LEGACY_CORPUS"])
sys.path.insert(0, str(CORPUS.parent / "checks"))
import verify_index  # noqa: E402


class RealTables(Scenario):
    def copy_of(self, path):
        """With the files of its name, and all indexes."""
        self.db.execute("DROP TABLE IF EXISTS t")
        shutil.rmtree("work", ignore_errors=True)
        os.mkdir("work")
        for other in path.parent.iterdir():
            if other.is_file() and (other.stem.lower() == path.stem.lower()
                                    or other.suffix.lower() == ".ntx"):
                shutil.copyfile(other, f"work/{other.name}")
        return f"work/{path.name}"

    def is_editable(self, path):
        try:
            self.open(path.replace("'", "''"), "mode=rw, deleted=yes")
            self.rows("SELECT * FROM t")
            self.db.executescript("BEGIN; UPDATE t SET _deleted = NOT _deleted WHERE rowid = 1; ROLLBACK")
        except sqlite3.Error:
            self.db.rollback()
            return False
        return b".dbc" not in Path(path).read_bytes()[:9000].lower()

    def first_columns(self, count):
        return [row[:count + 2] for row in self.rows("SELECT rowid, _deleted, * FROM t")]

    def test_columns_are_added_widened_renamed_and_dropped(self):
        tried, refused = 0, []
        for original in sorted(CORPUS.rglob("*.[dD][bB][fF]")):
            if not self.is_editable(path := self.copy_of(original)):
                continue
            tried += 1
            sound = [index for index in Path("work").iterdir()
                     if index.suffix.lower() in (".cdx", ".ntx")
                     and not verify_index.verify(path, str(index))]
            columns = self.rows("SELECT name, native_type, width, decimals FROM legacy_columns(?)", path)
            rows = self.first_columns(len(columns))
            changes = ["ADD COLUMN ZZ_NEW C(7)"]
            for name, type, width, decimals in [each for each in columns if each[1] in "CN"
                                                and each[2] < 38][:2]:
                changes += [f'ALTER COLUMN "{name}" {type}({width + 2}, {decimals})',
                            f'RENAME COLUMN "{name}" TO ZZ_{len(changes)}']
            try:
                for change in changes + ["DROP COLUMN ZZ_NEW"] * bool(columns):
                    self.value("SELECT legacy_alter('t', ?)", change)
            except sqlite3.Error as error:
                refused.append(f"{original.name}: {error}")
            self.assertEqual(self.first_columns(len(columns)), rows, original)
            for index in sound:
                self.assertEqual(verify_index.verify(path, str(index)), [], f"{original}: {index}")
        print(f"{tried} tables, of which these {len(refused)} were refused:", *refused, sep="\n")
        self.assertGreater(tried, 100)
        self.assertLessEqual(len(refused), tried / 5)

    def test_a_db_file_keeps_its_records(self):
        tried = 0
        for original in CORPUS.rglob("*.[pP][dD][bB]"):
            if (before := original.read_bytes())[60:68] == b"DB00DBOS":
                self.open(self.copy_of(original), "mode=rw", "palmdb")
                self.db.executescript("BEGIN; DELETE FROM t WHERE 0; COMMIT")
                self.assertEqual(Path("work", original.name).read_bytes(), before)
                self.db.execute("INSERT INTO t DEFAULT VALUES")
                self.db.execute("DELETE FROM t WHERE _rowid_ = last_insert_rowid()")
                list_end = 78 + 8 * int.from_bytes(before[76:78], "big")
                self.assertEqual(Path("work", original.name).read_bytes()[list_end + 8:], before[list_end:])
                tried += 1
        self.assertGreater(tried, 0)
