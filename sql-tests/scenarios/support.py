import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

from fixtures.generators import dbf

PROJECT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LEGACY_BUILD", PROJECT / "build")).resolve()
LIBRARY = BUILD / "legacy.so"
COMMAND = BUILD / "sqlite-legacy"
SANITIZED = "libasan" in os.environ.get("LD_PRELOAD", "")


def needs(present, what):
    """Skips a test on a machine that lacks something. CI has everything, so there it fails."""
    return unittest.skipUnless(present or os.environ.get("CI"), f"needs {what}")


def connect(database=":memory:", timeout=0):
    db = sqlite3.connect(database, isolation_level=None, timeout=timeout, uri=True)
    db.enable_load_extension(True)
    db.load_extension(str(LIBRARY))
    return db


def with_faults():
    """The environment of a process that obeys FAULT_KIND and FAULT_AT."""
    return os.environ | {"LD_PRELOAD": f"{os.environ.get('LD_PRELOAD', '')} {BUILD}/sql-tests/faults.so"}


def python(code):
    """The command that runs the code, which can call connect()."""
    return [sys.executable, "-c", "from scenarios.support import connect\n" + textwrap.dedent(code)]


def write_numbered(path, first, count):
    """A table of `id` and `name`."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(dbf.table([dbf.Field("id", "N", 9), dbf.Field("name", "C", 20)],
                                     [[str(n), f"n{n}"] for n in range(first, first + count)], language=3))


def bytes_read_so_far():
    return int(Path("/proc/self/io").read_text().split()[1])


def bytes_read(action):
    before = bytes_read_so_far()
    action()
    return bytes_read_so_far() - before


def typed(rows):
    """So that 1 and 1.0 differ."""
    return [[(type(value).__name__, value) for value in row] for row in rows]


class Scenario(unittest.TestCase):
    """Runs in an empty folder of its own, with a connection in self.db."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="legacy-test-")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        self.db = self.connect()

    def connect(self, *arguments, **options):
        db = connect(*arguments, **options)
        self.addCleanup(db.close)
        return db

    def copy_fixtures(self, target="."):
        shutil.copytree(PROJECT / "fixtures", target, dirs_exist_ok=True)

    def rows(self, sql, *parameters):
        return self.db.execute(sql, parameters).fetchall()

    def value(self, sql, *parameters):
        return self.rows(sql, *parameters)[0][0]

    def open(self, path, options="", module="dbf", name="t"):
        self.db.execute(f"DROP TABLE IF EXISTS {name}")
        self.db.execute(f"CREATE VIRTUAL TABLE {name} USING {module}('{path}'"
                        f"{options and ', ' + options})")

    def command(self, *words, status=0, **options):
        done = subprocess.run([COMMAND, *words], capture_output=True, timeout=300, **options)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def in_new_process(self, code, **options):
        return subprocess.run(python(code), capture_output=True, text=True,
                              **{"timeout": 120} | options)

    def output_of(self, code, **options):
        done = self.in_new_process(code, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.strip()

    def start(self, code, **options):
        """A process that runs the code until its standard input closes."""
        process = subprocess.Popen(python(code), stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   text=True, **options)
        self.addCleanup(lambda: process.stdin.closed or process.communicate())
        return process
