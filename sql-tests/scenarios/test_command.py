"""The command as a user meets it: its answers, its exit status, and what it leaves behind."""
import json
import os
import pty
import resource
import shutil
import signal
import sqlite3
import subprocess
import time
from pathlib import Path

from fixtures.generators import dbf

from .support import COMMAND, Scenario, write_numbered

TARGETS = ["out.sqlite", "out.sql", "out.xlsx", "out.csv", "out/"]
HOSTILE = "\x1b]0;x\x07\u009b2J\u202e"


def write_texts(path, values, name="A"):
    Path(path).write_bytes(dbf.table([dbf.Field(name.encode(), "C", 40)], [[each] for each in values],
                                     encoding="utf-8"))
    Path(path).with_suffix(".cpg").write_text("UTF-8")


def write_endless(path):
    """Sparse, and long enough for any conversion to be caught at work."""
    header = dbf.header([dbf.Field("A", "C", 9)], 400_000_000, language=3)
    with open(path, "wb") as file:
        file.write(header + b" first    ")
        file.truncate(len(header) + 4_000_000_000)


class Command(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures("f")

    def on_terminal(self, *words, until=None):
        screen, device = pty.openpty()
        process = subprocess.Popen([COMMAND, *words], stdout=device, stderr=device)
        os.close(device)
        shown = b""
        with open(screen, "rb", buffering=0) as reader:
            try:
                while piece := reader.read(4096):
                    shown += piece
                    if until and until in shown:
                        process.send_signal(signal.SIGINT)
            except OSError:
                pass  # how a terminal says that its program has ended
        process.wait()
        return shown.decode().replace("\r\n", "\n")

    def test_tables_check_and_query(self):
        self.assertEqual([line.split(",")[:2]
                          for line in self.command("tables", "f/shop").stdout.splitlines()],
                         [["name", "module"], ["customers", "dbf"], ["orders", "dbisam"]])
        self.assertEqual(self.command("query", "f/shop", "f/shop/customers.dbf",
                                      "SELECT name, x'0aff' AS b, NULL AS n, '' AS e, 0.1 + 0.2 AS r "
                                      "FROM customers_2 WHERE id = 4").stdout,
                         'NAME,b,n,e,r\r\nSeñor Taco,0AFF,,"",0.30000000000000004\r\n')
        self.assertEqual(json.loads(self.command("query", "--json", "f/monthly/RDSP24*.dbc",
                                                 "SELECT count(DISTINCT _file) AS n FROM RDSP24").stdout),
                         [{"n": 3}])
        self.assertEqual(self.command("check", "f/shop").stdout.count("\n"), 1)
        self.assertIn("pointers,error,2,NOTE",
                      self.command("check", "f/dbf/odd/pointers.dbf", status=1).stdout)

    def test_a_path_alone(self):
        for words in (["f/shop/customers.dbf"], ["--json", "-o", "deleted=no", "f/shop/customers.dbf"]):
            self.assertEqual(self.command(*words).stdout,
                             self.command("query", *words, "SELECT * FROM customers").stdout)
        self.assertIn("_deleted", self.command("f/shop/customers.dbf", "-o", "deleted=yes").stdout)
        self.assertIn("São Paulo", self.command("f/monthly/RD*.dbc").stdout)
        for words in (["f/shop"], ["f/shop/customers.dbf", "f/shop/orders.dat"]):
            self.assertEqual(self.command(*words).stdout, self.command("tables", *words).stdout)
        self.assertIn("orders", self.command("shop", cwd="f").stdout)
        self.assertIn("no such file", self.command("gone.dbf", status=1).stderr)
        self.assertIn("--help", self.command("tabels", "f/shop", status=2).stderr)

    def test_views(self):
        view = "VIEW {} owing(who) AS SELECT name FROM customers WHERE balance > 0 -- why\n;"
        self.assertEqual(self.command("query", "-o", "mode=rw", "f/shop/customers.dbf", f"""
            /* first */ create {view.format("")} CREATE {view.format("IF NOT EXISTS")}
            CREATE VIEW main."a view" AS SELECT count(*) AS n FROM owing; CREATE VIEW plain AS SELECT 1 AS m;
            SELECT * FROM "a view", main.plain; DROP VIEW owing""").stdout, "n,m\r\n2,1\r\n")
        self.assertIn("main.orders", self.command("query", "f/shop", "CREATE VIEW orders AS SELECT 1").stderr)
        self.assertIn("already exists",
                      self.command("query", "f/shop", f"CREATE {view.format('')}" * 2, status=1).stderr)

    def test_options(self):
        self.assertIn("Closed Down", self.command("query", "-o", "deleted=yes", "f/shop",
                                                  "SELECT name FROM customers").stdout)
        self.command("convert", "f/fdb/game.fdb", "out.csv", "-o", "table=Objects")
        self.assertIn("Brick", Path("out.csv").read_text())

    def test_wrong_calls_and_unreadable_paths(self):
        for words in ([], ["tables"], ["query", "f/shop"], ["convert", "f/shop", "out.doc"],
                      ["convert", "f/shop", "out.csv"], ["tables", "f/shop", "-o", "nonsense=1"],
                      ["check", "f/shop", "-o", "salvage"], ["tables", "f/shop", "--force"]):
            self.assertIn("error: ", self.command(*words, status=2).stderr)
        os.mkdir("empty")
        for words in (["tables", "empty"], ["check", "missing"], ["convert", "f/*.none", "out.sql"],
                      ["query", "f/shop", "SELECT * FROM nobody"]):
            self.assertIn("error: ", self.command(*words, status=1).stderr)
        self.assertEqual(sorted(os.listdir()), ["empty", "f"])
        self.assertIn("convert", self.command("--help").stdout)

    def test_nothing_is_replaced_without_force(self):
        for target in TARGETS:
            self.command("convert", "f/shop/orders.dat", target)
            kept = Path(target) / "orders.csv" if target == "out/" else Path(target)
            kept.write_text("mine")
            self.assertIn("--force", self.command("convert", "f/shop/orders.dat", target, status=2).stderr)
            self.assertEqual(kept.read_text(), "mine")
            Path("out/notes.txt" if target == "out/" else "notes.txt").write_text("mine")
            self.command("convert", "f/shop/orders.dat", target, "--force")
            self.assertGreater(kept.stat().st_size, 50)
        self.assertEqual(sorted(os.listdir("out")), ["notes.txt", "orders.csv"])

    def test_no_input_is_replaced(self):
        shutil.copy("f/dbf/basic.dbf", "table.db")
        for source, target in [("table.db", "table.db"), ("f/paradox", "f/paradox/types.db"),
                               ("f/paradox/t*.db", "f/paradox/types.db"),
                               ("f/fdb/game.fdb", "f/fdb/game.fdb"), ("f/fdb", "f/fdb/game.fdb")]:
            before = Path(target).read_bytes()
            self.assertIn("to be read", self.command("convert", source, target, "--force", status=2).stderr)
            self.assertEqual(Path(target).read_bytes(), before)

    def test_options_of_one_table_are_refused_for_a_folder(self):
        done = self.command("tables", "f/shop", "-o", "memo=f/dbf/dbase3.dbt", status=2)
        self.assertIn("memo= is for one table", done.stderr)

    def test_a_path_that_is_not_utf8(self):
        shutil.copytree("f/shop", os.fsdecode(b"old/caf\xe9"))
        self.assertIn("Taco", self.command("query", "old", "SELECT name FROM customers").stdout)

    def test_a_full_disk_leaves_nothing(self):
        write_numbered("f/big.dbf", 0, 30_000)
        for target in TARGETS:
            done = self.command("convert", "f/big.dbf", target, status=1,
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10**5, 10**5)))
            self.assertIn(f"{target} was not written", done.stderr)
            self.assertEqual(os.listdir(), ["f"])

    def test_an_interrupt_leaves_nothing(self):
        write_endless("f/big.dbf")
        for target in TARGETS:
            process = subprocess.Popen([COMMAND, "convert", "f/big.dbf", target], stderr=subprocess.DEVNULL,
                                       preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            while len(os.listdir()) == 1 and process.poll() is None:
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            self.assertEqual((process.wait(), os.listdir()), (-signal.SIGINT, ["f"]))

    def test_an_unreadable_table_does_not_stop_the_rest(self):
        for ending in ("dbf", "fpt"):
            shutil.copy(f"f/dbf/odd/pointers.{ending}", f"f/shop/damaged.{ending}")
        Path("f/shop/broken.dbf").write_text("no table")
        for target in ("out.sqlite", "out.sql", "out/"):
            self.assertRegex(self.command("convert", "f/shop", target, status=1).stderr,
                             "error: broken: .*\nerror: damaged: .*-o salvage=yes")
        self.assertEqual(sqlite3.connect("out.sqlite").execute("SELECT name FROM sqlite_master").fetchall(),
                         [("customers",), ("orders",)])
        self.assertNotIn("damaged", Path("out.sql").read_text())
        self.assertEqual(sorted(os.listdir("out")), ["customers.csv", "orders.csv"])

    def test_formulas_in_csv(self):
        write_texts("t.dbf", ["-35", "=1+1", 'a,"b"', "@x"])
        self.assertRegex(self.command("convert", "t.dbf", "a.csv").stderr,
                         r"formula 2 values, the first in row 2 .*\.xlsx.*--escape-formulas")
        self.assertEqual(Path("a.csv").read_bytes(), b'A\r\n-35\r\n=1+1\r\n"a,""b"""\r\n@x\r\n')
        self.assertEqual(self.command("convert", "t.dbf", "b.csv", "--escape-formulas").stderr, "")
        self.assertIn("""\n-35\n"'=1+1"\n""", Path("b.csv").read_text())

    def test_a_tables_name_cannot_lead_out_of_the_folder(self):
        data = Path("f/fdb/game.fdb").read_bytes()
        Path("f/game.fdb").write_bytes(data.replace(b"Objects\0", b"../../x\0"))
        self.command("convert", "f/game.fdb", "out/")
        self.assertIn("_.._.._x.csv", os.listdir("out"))

    def test_on_a_terminal(self):
        write_texts("\x1b[2J.dbf", [HOSTILE], name="\x1b[1m")
        Path("\x1b[3J.dbf").write_text("no table")
        for words in (["tables"], ["check"], ["query", "--json"], ["query"]):
            sql = ['SELECT * FROM "\x1b[2J"'] * (words[0] == "query")
            shown = self.on_terminal(*words, "\x1b[2J.dbf", "\x1b[3J.dbf", *sql)
            self.assertNotRegex(shown, "[\x1b\x07\u009b\u202e]")
        self.assertIn(r"\x1B]0;x\x07\x9B2J\u202E", shown)
        self.assertRegex(self.on_terminal("query", "f/shop", "SELECT id, name FROM customers LIMIT 1"),
                         "ID  NAME\n--  -----------\n 1  Café Müller\n$")
        self.assertRegex(self.on_terminal("convert", "f/shop", "f/dbf/text/unmarked.dbf", "out.sql"),
                         "warning: unmarked: .*guessed.*\nWrote 3 tables with .* rows to out.sql; 1 warning")

    def test_long_work_shows_a_bar(self):
        write_endless("f/big.dbf")
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        self.assertRegex(self.on_terminal("convert", "f/big.dbf", "out.xlsx", until=b"%"),
                         r"\r\[[# ]+\] \d+%")
