"""Database servers on sockets of their own, and SQLite, behind one interface."""
import glob
import os
import shutil
import sqlite3
import subprocess
import tempfile
import time
from contextlib import closing
from pathlib import Path

from .support import connect

POSTGRES = max(glob.glob("/usr/lib/postgresql/*/bin"), default=None)
# LEGACY_MYSQL may name the folder of MySQL's programs, to try those in place of MariaDB's.
MYSQL = os.environ.get("LEGACY_MYSQL")
MARIADB = MYSQL or shutil.which("mariadbd", path=f"{os.defpath}:/usr/sbin")


class LoadFailed(Exception):
    pass


class Server:
    def __init__(self, add_cleanup):
        self.folder = Path(tempfile.mkdtemp(prefix="legacy-server-"))
        add_cleanup(shutil.rmtree, self.folder)
        self.options = {"env": {"PATH": f"{MYSQL or ''}:{POSTGRES}:/usr/sbin:{os.defpath}"},
                        "cwd": self.folder}
        self.databases = 0
        self.start(add_cleanup)

    def quietly(self, *words):
        subprocess.run(words, check=True, capture_output=True, **self.options)

    def run(self, sql):
        """Returns the lines of the result, each as its fields."""
        done = subprocess.run(self.client(), input=sql if isinstance(sql, bytes) else sql.encode(),
                              capture_output=True, **self.options)
        if done.returncode != 0:
            raise LoadFailed(done.stderr.decode(errors="replace"))
        return [line.split("\t") for line in done.stdout.decode().splitlines()]

    def load(self, path):
        self.run(Path(path).read_bytes())

    def new_database(self):
        self.databases += 1
        self.run(f"CREATE DATABASE d{self.databases}")
        self.database = f"d{self.databases}"

    def columns(self, table):
        return [bytes.fromhex(name).decode() for name, in self.run(
            f"SELECT {self.hex('column_name')} FROM information_schema.columns "
            f"WHERE table_schema = {self.schema} AND {self.hex('table_name')} = '{table.encode().hex()}' "
            "ORDER BY ordinal_position")]

    def cells(self, table):
        """As the server spells them."""
        wanted = ", ".join(f"coalesce({self.hex(self.quoted(name))}, '-')" for name in self.columns(table))
        return [[None if cell == "-" else bytes.fromhex(cell) for cell in row]
                for row in self.run(f"SELECT {wanted} FROM {self.quoted(table)}")]

    def count(self, kind):
        return int(self.run("SELECT count(*) FROM information_schema.table_constraints "
                            f"WHERE table_schema = {self.schema} AND constraint_type = '{kind}'")[0][0])


class Postgres(Server):
    kind, database, schema = "postgres", "postgres", "current_schema()"

    def start(self, add_cleanup):
        if os.geteuid() == 0:
            shutil.chown(self.folder, "postgres")
            self.options["user"] = "postgres"
        self.quietly("initdb", "-N", "-E", "UTF8", "-A", "trust", "data")
        self.quietly("pg_ctl", "-D", "data", "-w", "start", "-l", "log", "-o", f"-F -h '' -k {self.folder}")
        add_cleanup(self.quietly, "pg_ctl", "-D", "data", "-m", "immediate", "stop")

    def client(self):
        return ["psql", "-XqAt", "-F", "\t", "-v", "ON_ERROR_STOP=1", "-h", self.folder, self.database]

    def quoted(self, name):
        return '"' + name.replace('"', '""') + '"'

    def hex(self, expression):
        return f"encode(convert_to({expression}::text, 'UTF8'), 'hex')"


class Mysql(Server):
    kind, database, schema = "mysql", "mysql", "database()"

    def start(self, add_cleanup):
        common = ["--no-defaults", f"--datadir={self.folder}/data", *["--user=root"] * (os.geteuid() == 0)]
        if MYSQL:
            self.quietly("mysqld", *common, "--initialize-insecure")
        else:
            self.quietly("mariadb-install-db", *common, "--auth-root-authentication-method=normal")
        server = subprocess.Popen(["mysqld" if MYSQL else "mariadbd", *common,
                                   f"--socket={self.folder}/socket",
                                   "--skip-networking", "--loose-mysqlx=OFF", "--skip-log-bin",
                                   "--innodb-flush-log-at-trx-commit=0"], stderr=subprocess.DEVNULL,
                                  **self.options)
        add_cleanup(server.wait)
        add_cleanup(server.kill)
        while server.poll() is None and subprocess.run([*self.client(), "-e", "DO 1"], capture_output=True,
                                                       **self.options).returncode != 0:
            time.sleep(0.1)

    def client(self):
        return ["mysql" if MYSQL else "mariadb", "--no-defaults", "-uroot", f"-S{self.folder}/socket", "-N",
                "--default-character-set=utf8mb4", self.database]

    def quoted(self, name):
        return "`" + name.replace("`", "``") + "`"

    def hex(self, expression):
        return f"lower(hex(CAST({expression} AS BINARY)))"


class Sqlite:
    kind, quoted = "sqlite", Postgres.quoted

    def __init__(self, add_cleanup):
        self.path = None

    def new_database(self):
        self.path = None

    def load(self, path):
        self.path = os.path.abspath(path)

    def rows(self, sql, *parameters):
        with closing(connect(self.path)) as db:
            db.execute("PRAGMA foreign_keys = ON")
            try:
                return db.execute(sql, parameters).fetchall()
            except sqlite3.Error as error:
                raise LoadFailed(error) from error

    def run(self, sql):
        return [[str(cell) for cell in row] for row in self.rows(sql)]

    def columns(self, table):
        return [name for name, in self.rows("SELECT name FROM pragma_table_info(?)", table)]

    def cells(self, table):
        return [[cell if cell is None or isinstance(cell, bytes) else str(cell).encode() for cell in row]
                for row in self.rows(f"SELECT * FROM {self.quoted(table)}")]

    def count(self, kind):
        listing = {"PRIMARY KEY": "pragma_table_info(m.name) WHERE pk = 1 AND",
                   "FOREIGN KEY": "pragma_foreign_key_list(m.name) WHERE seq = 0 AND"}[kind]
        return self.rows(f"SELECT count(*) FROM sqlite_master m, {listing} m.type = 'table'")[0][0]
