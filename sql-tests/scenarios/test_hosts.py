"""The extension as a guest in someone else's process."""
import os
import signal
import sqlite3
import subprocess
import sys
import unittest
from pathlib import Path

from fixtures.generators import dbf

from .support import BUILD, LIBRARY, SANITIZED, Scenario

READ_A_TABLE = """
    import mmap, os, signal
    db = connect()
    db.execute("CREATE VIRTUAL TABLE t USING dbf('dbf/dbase3.dbf'{})")
    db.execute("SELECT * FROM t").fetchall()
"""
FAULT_OF_THE_HOST = """
    db.close()
    with open("own", "w+b") as file:
        file.truncate(8192)
        view = mmap.mmap(file.fileno(), 8192)
        file.truncate(0)
        view[4096]
"""


class Hosts(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures()

    def run_program(self, name, *arguments):
        done = subprocess.run([BUILD / "sql-tests" / name, *arguments], capture_output=True, text=True,
                              env={k: v for k, v in os.environ.items() if k != "LD_PRELOAD"})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_exports_only_its_entry_points(self):
        symbols = subprocess.check_output(["nm", "-D", "--defined-only", "-j", LIBRARY], text=True)
        self.assertEqual(symbols.split(), ["sqlite3_legacy_init", "sqlite3_legacyread_init"])

    @unittest.skipIf(SANITIZED, "the sanitizers have runtimes of their own")
    def test_needs_only_the_runtimes(self):
        lines = subprocess.check_output(["objdump", "-p", LIBRARY], text=True).splitlines()
        for library in (line.split()[1] for line in lines if "NEEDED" in line):
            self.assertRegex(library,
                             r"^(libc|libm|libz|libdl|libpthread|libgcc_s|libstdc\+\+|ld-linux.*)\.so")

    def test_old_sqlite_is_refused(self):
        self.assertEqual(self.run_program("old_host", LIBRARY),
                         "1 sqlite-legacy needs SQLite 3.37 or later; this is 3.36.0\n")

    def test_out_of_memory(self):
        self.assertIn("failed one by one", self.run_program("out_of_memory"))

    def test_threads(self):
        subprocess.run([sys.executable, "-m", "hosts.large_files"], check=True)
        self.run_program("threads", LIBRARY)

    @unittest.skipIf(SANITIZED, "ASan has its own handler")
    def test_other_bus_errors_are_passed_on_even_after_unloading(self):
        crash = READ_A_TABLE.format("") + FAULT_OF_THE_HOST
        self.assertEqual(self.in_new_process(crash).returncode, -signal.SIGBUS)
        earlier = self.in_new_process("    import faulthandler; faulthandler.enable()" + crash)
        self.assertIn("Fatal Python error: Bus error", earlier.stderr)
        self.assertEqual(self.output_of(
            "    import signal; signal.signal(signal.SIGBUS, lambda *_: print('handled'))"
            + READ_A_TABLE.format("") + "    db.close(); os.kill(os.getpid(), signal.SIGBUS)"), "handled")

    @unittest.skipIf(SANITIZED, "ASan has its own handler")
    def test_no_mapping_means_no_handler(self):
        report = """
    caught = int(open("/proc/self/status").read().split("SigCgt:")[1].split()[0], 16)
    print(caught >> signal.SIGBUS - 1 & 1, open("/proc/self/maps").read().count("dbase3.db"))"""
        self.assertEqual(self.output_of(READ_A_TABLE.format("") + report), "1 2")
        self.assertEqual(self.output_of(READ_A_TABLE.format(", mmap=no") + report), "0 0")

    def test_tables_of_one_file_share_a_mapping(self):
        self.assertEqual(self.value("SELECT legacy_attach('fdb/game.fdb')"), 15)
        self.assertEqual(Path("/proc/self/maps").read_text().count(os.path.abspath("fdb/game.fdb")), 1)

    def test_a_scan_that_matches_nothing_can_be_interrupted(self):
        fields = [dbf.Field("N", "N", 1)]
        Path("long.dbf").write_bytes(dbf.header(fields, 10**6) + b" 1" * 10**6)
        self.open("long.dbf")
        scan = "SELECT * FROM t WHERE n > 1"
        self.assertEqual(self.rows(scan), [])
        self.db.set_progress_handler(lambda: 1, 30)
        self.assertEqual(self.rows("SELECT * FROM t WHERE n > 1 AND rowid < 9"), [])
        self.assertRaisesRegex(sqlite3.OperationalError, "interrupted", self.rows, scan)

    def test_links_do_not_lead_a_container_out_of_its_folder(self):
        os.rename("vfp/archive", "elsewhere")
        os.symlink("../elsewhere", "vfp/archive")
        self.assertEqual(self.rows("SELECT name FROM legacy_tables('vfp/sales.dbc') WHERE error IS NULL"),
                         [("customer_contacts",)])

    def test_pipes_and_devices_are_refused_without_blocking(self):
        os.mkfifo("shop/pipe.dbf")
        for path in ("shop/pipe.dbf", "/dev/zero"):
            for module in ("dbf", "dbisam", "fdb", "palmdb"):
                self.assertRaisesRegex(sqlite3.OperationalError, "not a regular file",
                                       self.open, path, module=module)
        for companion in ("dbt", "cpg"):
            Path(f"shop/customers.{companion}").unlink(missing_ok=True)
            os.mkfifo(f"shop/customers.{companion}")
        self.assertEqual(self.value("SELECT legacy_attach('shop')"), 2)
        self.assertRaisesRegex(sqlite3.OperationalError, "not a regular file",
                               self.rows, "SELECT notes FROM customers")
