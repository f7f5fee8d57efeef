"""Every file at a path is accounted for, and the live data is what one gets."""
import json
import random
import re
import shutil
import sqlite3
import subprocess
import warnings
import zipfile
from pathlib import Path

from fixtures.generators import dbf

from .support import PROJECT, Scenario, with_faults, write_numbered

FIXTURES = PROJECT / "fixtures"
SOUND = ["dbf/basic.dbf", "shop/orders.dat", "paradox/russian.db", "palmdb/list.pdb", "fdb/chain.fdb"]
FOREIGN = {"mdb": b"\0\1\0\0Standard Jet DB\0", "rar": b"Rar!", "arj": b"\x60\xea", "aba": b"\0\1BA",
           "fdb": b"\1\0\x39\x30".ljust(16, b"\0") + b"\0\x10\x0b\x80"}


def texts_table(columns, language=0):
    fields = [dbf.Field(f"C{number}", "C", 30) for number in range(len(columns))]
    return dbf.table(fields, [list(row) for row in zip(*columns)], language=language)


def encoded(text, encoding):
    return [word.encode(encoding) for word in text.split("|")]


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of a repeated name
        for name, content in members:
            archive.writestr(name, content)


def random_files(dice):
    """Each as its name, its content and its role."""
    for number in range(dice.randrange(4, 14)):
        stem = dice.choice(["", "sub/", "sub/deeper/", "[x] y/"]) + f"f{number}"
        fixture = dice.choice(SOUND)
        content, ending = (FIXTURES / fixture).read_bytes(), fixture.rsplit(".")[-1]
        kind = dice.choice(["table", "backup", "unreadable", "unsupported", "other"])
        if kind in ("table", "backup"):
            yield f"{stem}.{ending}", content, "table"
        if kind == "backup":
            yield f"{stem}.{dice.choice(['BAK', 'old'])}", content, kind
        elif kind == "unreadable":
            yield f"{stem}.{ending}", content[:dice.randrange(40, 75)], kind
        elif kind == "unsupported":
            ending = dice.choice(sorted(FOREIGN))
            yield f"{stem}.{ending}", FOREIGN[ending].ljust(4096, b"\0"), kind
        elif kind == "other":
            yield f"{stem}.{dice.choice(['txt', 'dat', 'db', 'pdb'])}", b"plain words\n" * 300, kind


class Accounts(Scenario):
    def roles(self, path, options="recursive=yes"):
        return self.rows("SELECT path, role FROM legacy_files(?, ?)", path, options)

    def test_every_file_is_there_once_and_every_table_is_converted_or_named(self):
        for seed in range(25):
            dice = random.Random(seed)
            loose, packed = list(random_files(dice)), list(random_files(dice))
            top = Path(f"case{seed}")
            for name, content, _ in loose:
                (top / name).parent.mkdir(parents=True, exist_ok=True)
                (top / name).write_bytes(content)
            write_numbered(top / "live.dbf", 1, 2)
            write_zip(top / "z.zip", [(name, content) for name, content, _ in packed])
            expected = ([(f"{top}/{name}", role) for name, _, role in loose]
                        + [(f"{top}/z.zip/{name}", role) for name, _, role in packed]
                        + [(f"{top}/z.zip", "archive"), (f"{top}/live.dbf", "table")])
            self.assertEqual(sorted(self.roles(str(top))), sorted(expected), seed)
            status = int(any(role == "unreadable" for _, role in expected))
            said = self.command("convert", top, f"{seed}.sqlite", status=status).stderr
            converted = {name for name,
                         in self.connect(f"{seed}.sqlite").execute("SELECT name FROM sqlite_master")}
            for path, role, name in self.rows(
                    "SELECT path, role, table_name FROM legacy_files(?, 'recursive=yes')", str(top)):
                self.assertEqual(name in converted, role in ("table", "backup"), (seed, path))
                if role in ("unreadable", "unsupported"):
                    self.assertIn(path, said, seed)
                elif role == "backup":
                    self.assertIn(f"{name}: it is a backup, {Path(path).name}", said, seed)

    def test_companions_containers_and_folders_that_were_not_entered(self):
        shutil.copytree(FIXTURES / "vfp", "app")
        write_numbered("app/.old/t.dbf", 1, 1)
        Path("app/gone.dbf").symlink_to("nowhere")
        found = {path[4:]: rest for path,
                 *rest in self.rows("SELECT path, role, table_name FROM legacy_files('app')")}
        self.assertEqual([found[name][0]
                          for name in ("sales.dbc", "sales.dct", "archive", ".old", "gone.dbf")],
                         ["companion", "companion", "other", "other", "unreadable"])
        self.assertEqual(found["main.SCT"], ["companion", "main"])
        self.assertIn("app/.old is hidden", self.command("tables", "app", status=1).stderr)

    def test_members_that_no_path_leads_to_are_named(self):
        table = (FIXTURES / "dbf/basic.dbf").read_bytes()
        write_zip("a.zip", [("t.dbf", table), ("t.dbf", table), ("../up.dbf", table), ("../up.txt", b"words"),
                            ("sub", b""), ("sub/in.dbf", table)])
        self.assertEqual(sorted(self.roles("a.zip")),
                         [("a.zip/../up.dbf", "unreadable"), ("a.zip/../up.txt", "other"),
                          ("a.zip/sub/in.dbf", "table"),
                          ("a.zip/t.dbf", "table"), ("a.zip/t.dbf", "unreadable")])

    def test_names_in_a_zip_have_every_spelling(self):
        name = "КЛИЕНТЫ"
        stand_in = "#" * len(name)
        write_zip("a.zip", [(f"{stand_in}/{stand_in}.DBF", (FIXTURES / "shop/customers.dbf").read_bytes()),
                            (f"{stand_in}/{stand_in}.dbt", (FIXTURES / "shop/customers.dbt").read_bytes())])
        Path("a.zip").write_bytes(Path("a.zip").read_bytes().replace(stand_in.encode(), name.encode("cp866")))
        self.assertEqual(self.rows("SELECT name FROM legacy_tables('a.zip')"), [(name,)])
        other = name.encode("cp866").decode("cp852")
        self.assertEqual(self.rows("SELECT name FROM legacy_tables('a.zip', 'encoding=cp852')"), [(other,)])
        for spelling in (name, other, name.encode("cp866").decode("cp437")):
            self.open(f"a.zip/{spelling}/{spelling}.DBF")
            self.assertEqual(len(self.rows("SELECT * FROM t")), 3)

    def test_a_decomposed_name_is_composed(self):
        write_numbered("app/cafe\u0301 и\u0306.dbf", 1, 1)
        self.assertEqual(self.rows("SELECT name FROM legacy_tables('app/caf\u00e9*')"),
                         [("caf\u00e9 \u0439",)])

    def test_files_without_numbers_stay_apart(self):
        for name, first in [("jan", 1), ("sub/feb", 5)]:
            write_numbered(f"app/{name}.dbf", first, 1)
            subprocess.run(["touch", "-d", "2001-01-01", f"app/{name}.dbf"], check=True)
        done = self.command("query", "app", "SELECT jan.id || feb.id AS ids FROM jan, feb",
                            env=with_faults() | {"FAULT_KIND": "no_numbers"})
        self.assertEqual(done.stdout.split(), ["ids", "15"])


class Backups(Scenario):
    def test_the_live_table_has_the_name_in_every_format_and_order(self):
        for fixture in SOUND[:4]:
            ending = fixture.rsplit(".")[-1]
            for name in (f"t.{ending}", "T.BAK", "t.001", f"t_2.{ending}"):
                Path(ending).mkdir(exist_ok=True)
                shutil.copy(FIXTURES / fixture, f"{ending}/{name}")
            self.assertEqual(dict(self.rows("SELECT lower(name), path FROM legacy_tables(?)", ending)),
                             {"t": f"{ending}/t.{ending}", "t_2": f"{ending}/t_2.{ending}",
                              "t_3": f"{ending}/T.BAK",
                              "t_4": f"{ending}/t.001"})
        listed = json.loads(self.command("tables", "--json", "dbf/T.BAK", "dbf/t.dbf").stdout)
        self.assertEqual([(each["name"], each["path"]) for each in listed],
                         [("t", "dbf/t.dbf"), ("T_2", "dbf/T.BAK")])

    def test_a_backup_never_reads_the_live_tables_memos(self):
        for table, memo, module in [("shop/customers.dbf", "shop/customers.dbt", "dbf"),
                                    ("dbisam/people.dat", "dbisam/people.blb", "dbisam"),
                                    ("paradox/types.db", "paradox/TYPES.MB", "paradox")]:
            Path(module).mkdir()
            ending = memo.rsplit(".")[-1]
            for source, name in [(table, "t." + table.rsplit(".")[-1]), (memo, f"t.{ending}"),
                                 (table, "t.old")]:
                shutil.copy(FIXTURES / source, f"{module}/{name}")
            self.open(f"{module}/t.old", module=module)
            with self.assertRaisesRegex(sqlite3.Error, "is missing"):
                self.rows("SELECT * FROM t")
            self.assertIn("this backup is left out",
                          self.command("convert", module, f"{module}.sqlite").stderr)
            shutil.copy(FIXTURES / memo, f"{module}/t.{ending}.old")
            self.assertTrue(self.rows("SELECT * FROM t"))


class Losses(Scenario):
    def remarks(self, path, options="salvage=yes"):
        return self.value("SELECT remarks FROM legacy_tables(?, ?)", path, options)

    def test_salvage_says_what_is_lost_in_every_format(self):
        for fixture in ["catalogue/products.dbf", "shop/orders.dat", "palmdb/types.pdb", "fdb/chain.fdb",
                        "monthly/RDSP2401.dbc", "paradox/russian.db"]:
            content, name = (FIXTURES / fixture).read_bytes(), Path(fixture).name
            Path(name).write_bytes(content[:{"russian.db": 2100, "orders.dat": -9}.get(name,
                                                                                       -len(content) // 20)])
            self.assertRegex(self.remarks(name), "lost", name)
        self.assertRegex(self.remarks("products.dbf"),
                         r"^\d+ of its 120 records are lost\n\d+ memos or other values")
        self.assertIsNone(self.remarks(str(FIXTURES / "shop/customers.dbf")))

    def test_records_past_the_count_are_named(self):
        write_numbered("t.dbf", 1, 10)
        content = bytearray(Path("t.dbf").read_bytes())
        content[4] = 7
        Path("t.dbf").write_bytes(content)
        self.assertRegex(self.command("convert", "t.dbf", "t.csv").stderr,
                         "3 whole records follow the 7.*salvage=yes")

    def test_a_pattern_passes_over_only_what_is_plainly_no_table_or_is_named(self):
        write_numbered("m1.dbf", 1, 2)
        Path("m1.txt").write_text("notes")
        self.open("m*")
        self.assertEqual(self.value("SELECT count(*) FROM t"), 2)
        Path("m0.dbf").write_text("junk")
        with self.assertRaisesRegex(sqlite3.Error, "m0.dbf"):
            self.rows("SELECT * FROM t")
        done = self.command("query", "m*", "-o", "salvage=yes", "SELECT group_concat(rowid) AS ids FROM m")
        self.assertEqual(done.stdout.split(), ["ids", '"1,2"'])
        self.assertRegex(done.stderr, "passed over: .*m0.dbf")

    def test_a_failed_import_leaves_other_queries_running(self):
        write_numbered("bad/a.dbf", 1, 1)
        Path("bad/b.dbf").write_text("junk")
        self.db.executescript("CREATE TABLE todo(n); INSERT INTO todo VALUES (1), (2), (3)")
        for _ in self.db.execute("SELECT n FROM todo"):
            self.assertRaises(sqlite3.Error, self.rows, "SELECT legacy_import('bad')")
        self.assertEqual(self.rows("SELECT name FROM sqlite_master"), [("todo",)])


class Evidence(Scenario):
    def read_as(self, content, name="t.dbf"):
        Path(name).write_bytes(content)
        return self.value("SELECT encoding FROM legacy_tables(?)", name)

    def test_thin_evidence_follows_the_neighbours_if_it_can(self):
        thin = texts_table([encoded("Pärnu|Tapa", "cp1257")])
        self.assertEqual(self.read_as(thin), "windows-1252")
        towns = "Šiauliai|Panevėžys|Klaipėda|Mažeikiai|Plungė|Tauragė|Telšiai|Biržai|Ukmergė"
        self.read_as(texts_table([encoded(towns, "cp1257")]), "towns.dbf")
        self.assertEqual(self.read_as(thin), "windows-1257")
        self.assertEqual(self.read_as(texts_table([encoded("Москва|Тверская", "cp866")])), "cp866")

    def test_scrambled_columns_have_no_say(self):
        towns = encoded("SÃO PAULO|BRASÍLIA|GOIÂNIA|MACEIÓ|RECIFE", "cp1252") * 40
        for seed, span in enumerate([range(0x7B, 0x85), range(1, 256), range(0x80, 256), range(0xA1, 0xFF)]):
            dice = random.Random(seed)
            noise = [bytes(dice.choices(span, k=15)) for _ in towns]
            self.assertEqual(self.read_as(texts_table([noise, towns])), "windows-1252", span)
            self.read_as(texts_table([noise]))
            self.open("t.dbf")
            self.assertEqual(self.value("SELECT count(*) FROM t WHERE c0 LIKE '%\ufffd%'"), 0, span)

    def test_a_rare_mark_is_overruled_like_any_other_but_not_for_its_own_language(self):
        russian = encoded("Москва|Санкт-Петербург|Новосибирск|Екатеринбург|улица Ленина|Красная площадь",
                          "cp1251")
        for claim in ("cp860", "cp865", "iso-8859-15", "mac-roman"):
            Path("t.cpg").write_text(claim)
            self.assertEqual(self.read_as(texts_table([russian])), "windows-1251", claim)
        for claim, text in [("iso-8859-3",
                             "Ħamrun|Żebbuġ|Birżebbuġa|Għargħur|Mellieħa|Siġġiewi|Ċirkewwa|Għaxaq"),
                            ("windows-1258",
                             "Đă\u0301k Lă\u0301k|Hư\u0303u Lu\u0303ng|Sơn La|Đô\u0300ng Nai|Hưng Yên"),
                            ("koi8-u", "Київ|Львів|Запоріжжя|Івано-Франківськ|Чернігів")]:
            Path("t.cpg").write_text(claim)
            self.assertEqual(self.read_as(texts_table([encoded(text, claim)])), claim)

    def test_letters_that_the_language_lacks_count(self):
        words = "Jõgeva|Põltsamaa|Võru|Kärdla|Türi|šokolaad|garaaž|Rääma küla|tšekk"
        self.assertEqual(self.read_as(texts_table([encoded(words, "cp1257")])), "windows-1257")
        self.assertEqual(self.read_as(texts_table([encoded(words, "cp1252")])), "windows-1252")
        icelandic = "Þórshöfn|Hafnarfjörður|Garðabær|Ísafjörður|Borgarfjörður"
        self.assertEqual(self.read_as(texts_table([encoded(icelandic, "cp1252")])), "windows-1252")

    def test_one_dos_value_in_a_windows_table_is_named(self):
        for words, odd, windows, dos, mark in [("München|Köln|Düsseldorf", "Nürnberg", "cp1252", "cp850", 3),
                                               ("Москва|Тверь|Самара", "Казань", "cp1251", "cp866", 0xC9)]:
            for extra, count in [([], 0), ([odd.encode(dos)], 1)]:
                self.read_as(texts_table([encoded(words, windows) + extra], mark))
                said = self.rows("SELECT 1 FROM legacy_check('t.dbf') WHERE message LIKE '%mixes%'")
                self.assertEqual(len(said), count, odd)

    def test_a_projects_memo_may_end_in_a_nul(self):
        self.open("t.dbf", "columns='NAME M', dialect=vfp")
        self.db.execute("INSERT INTO t VALUES ('main.prg#'), ('a#b#')")
        shutil.copy("t.dbf", "p.pjx")
        for name in ("t.fpt", "p.pjt"):
            Path(name).write_bytes(Path("t.fpt").read_bytes().replace(b"#", b"\0"))
        self.assertEqual(self.rows("SELECT * FROM t"), [(b"main.prg\0",), (b"a\0b\0",)])
        self.open("p.pjx")
        self.assertEqual(self.rows("SELECT * FROM t"), [("main.prg",), (b"a\0b\0",)])


class AsOthersReadIt(Scenario):
    def write(self, path, values, field=dbf.Field("A", "C", 30)):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_bytes(dbf.table([field], [[each] for each in values], language=3))

    def test_csv(self):
        self.write("t.dbf", ["x;=1+1", "a;-1", "\\.", "a\n@b"])
        self.assertEqual(self.command("t.dbf", "--escape-formulas").stdout,
                         'A\r\n"x;\'=1+1"\r\na;-1\r\n"\\."\r\n"a\n\'@b"\r\n')
        self.assertIn("formula 1 value", self.command("t.dbf").stderr)
        self.write("t.dbf", ["1", ""], dbf.Field("A", "N", 3))
        self.assertIn("empty line", self.command("convert", "t.dbf", "t.csv").stderr)

    def test_names_of_files_and_sheets(self):
        for name in ("lpt²", "CONIN$", "nul .a", "a/Ώρα", "b/ώρα"):
            self.write(f"app/{name}.dbf", ["logo_x2_a"])
        self.command("convert", "app", "out/")
        self.assertEqual(sorted(path.stem for path in Path("out").iterdir()),
                         sorted(["_lpt²", "_CONIN$", "_nul .a", "Ώρα", "ώρα_2"]))
        self.command("convert", "app", "out.xlsx")
        with zipfile.ZipFile("out.xlsx") as book:
            self.assertIn("ώρα_2", re.findall('name="(.*?)"', book.read("xl/workbook.xml").decode()))
            self.assertIn(b"logo_x005F_x2_a", book.read("xl/worksheets/sheet1.xml"))

    def test_a_forced_folder_is_replaced_whole_or_not_at_all(self):
        for name in "abc":
            self.write(f"app/{name}.dbf", ["new"])
        self.write("out/b.csv/in_the_way", [])
        Path("out/a.csv").write_text("old")
        self.command("convert", "app", "out/", "--force", status=1)
        self.assertEqual((sorted(path.name for path in Path("out").iterdir()), Path("out/a.csv").read_text()),
                         (["a.csv", "b.csv"], "old"))

    def test_a_row_that_postgresql_would_refuse_leaves_its_table_out(self):
        self.write("app/small.dbf", ["x"])
        for count, status in [(387, 0), (388, 1)]:
            fields = [dbf.Field(f"C{number}", "C", 20) for number in range(count)]
            Path("app/wide.dbf").write_bytes(dbf.table(fields, [["x" * 20] * count], language=3))
            self.command("convert", "app", "out.sql", "--force", status=status)
            self.assertEqual('"wide"' in Path("out.sql").read_text(), status == 0)

    def test_words_of_the_command(self):
        self.write("[2003]/t.dbf", ["x"])
        done = self.command("query", "[2003]", 'SELECT "a", "nmae" AS n FROM t')
        self.assertRegex(done.stderr, "nmae.*taken for text")
        self.assertEqual(self.command("query", "[2003]", 'SELECT "a" FROM "t"').stderr, "")
        for option in ("encoding=bogus", "salvage=perhaps", "numbers=x"):
            self.command("tables", "[2003]", "-o", option, status=2)


class Leftovers(Scenario):
    def put(self, **sources):
        for name, source in sources.items():
            path = Path(name.replace("__", "/").replace("_", "."))
            path.parent.mkdir(exist_ok=True)
            path.write_bytes((FIXTURES / source).read_bytes() if isinstance(source, str) else source)

    def test_a_dbisam_table_and_its_backup_keep_to_their_own_blobs(self):
        self.put(a__p_dat="dbisam/people.dat", a__p_dbk="dbisam/people.dat", a__p_blb="dbisam/people.blb",
                 b__p_dat="dbisam/people.dat", b__p_bbk="dbisam/people.blb")
        for path, missing in [("a/p.dbk", "p.bbk"), ("b/p.dat", "p.blb")]:
            self.open(path, module="dbisam")
            self.assertRaisesRegex(sqlite3.Error, missing, self.rows, "SELECT * FROM t")

    def test_a_copy_finds_the_memo_file_with_its_suffix(self):
        self.put(c_dbf_bak="shop/customers.dbf", c_dbt_bak="shop/customers.dbt")
        self.assertIn("Deliver before noon.", self.command("c.dbf.bak").stdout)

    def test_a_last_memo_without_its_end_is_doubted(self):
        memos = (FIXTURES / "shop/customers.dbt").read_bytes()
        self.put(c_dbf="shop/customers.dbf", c_dbt=memos[:memos.index(b" noon")])
        self.assertIn("may be cut short", self.command("check", "c.dbf").stdout)

    def test_what_is_left_of_data_is_named(self):
        write_zip("packed", [("a.dbf", b"")])
        self.put(good_dbf="dbf/basic.dbf", t_db=bytes(4096), t_mb=b"\0\1", dbase_db="dbf/basic.dbf",
                 setup_exe=b"MZ" + bytes(99) + Path("packed").read_bytes(), _hidden__x_mdb=FOREIGN["mdb"])
        warned = self.command("tables", ".").stderr
        for name in ["t.mb", "dbase.db", "setup.exe", "packed", ".hidden"]:
            self.assertIn(name, warned)

    def test_a_backup_in_another_folder_yields_its_name(self):
        self.put(x_bak="dbf/basic.dbf", new__x_dbf="dbf/basic.dbf", old__x_bak="dbf/basic.dbf")
        self.assertEqual(sorted(self.rows("SELECT name FROM legacy_tables('.', 'recursive=yes')")),
                         [("new_x",), ("old_x",), ("x_2",)])
        self.assertRegex(self.command("tables", "old", "new").stdout, r"\nx,.*new/x.dbf")

    def test_the_member_that_is_read_has_no_error_of_its_namesake(self):
        write_zip("a.zip", [("a.dbf", (FIXTURES / "dbf/basic.dbf").read_bytes())] * 2)
        self.assertEqual(self.rows("SELECT table_name NOT NULL, message FROM legacy_files('a.zip') "
                                   "WHERE role = 'table'"), [(1, None)])
