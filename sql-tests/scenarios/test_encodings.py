"""The language-driver table, against Python's codecs and dbfread's table."""
import codecs
import importlib.util
import subprocess
import sys
from pathlib import Path

from fixtures.generators import dbf

from .support import PROJECT, Scenario, needs

# Those that dbfread lacks.
MORE_DRIVERS = {0x6C: "cp863", 0x86: "cp737", 0x87: "cp852", 0x88: "cp857", 0xCC: "cp1257"}


class Encodings(Scenario):
    @needs(importlib.util.find_spec("dbfread"), "python3-dbfread")
    def test_every_language_driver(self):
        from dbfread.codepages import codepages
        drivers = {byte: codec for byte, (codec, _) in codepages.items() if byte} | MORE_DRIVERS
        self.assertGreater(len(drivers), 60)
        for byte, codec in drivers.items():
            multi_byte = codecs.lookup(codec).name in ("cp932", "gbk", "cp949", "cp950")
            text = "山水" if multi_byte else bytes(range(128, 256)).decode(codec, "ignore")
            Path("t.dbf").write_bytes(dbf.table([dbf.Field("A", "C", 128)], [[text]], 3, byte, codec))
            self.open("t.dbf", "strict=yes")
            self.assertEqual(self.value("SELECT a FROM t"), text, hex(byte))

    def test_code_page_tables_are_those_of_their_generator(self):
        folder = PROJECT / "decoders" / "text"
        self.assertEqual(subprocess.check_output([sys.executable, folder / "make_code_pages.py"]),
                         (folder / "code_pages.inc").read_bytes())
