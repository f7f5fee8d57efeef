"""The fixtures and the manual say what is so."""
import re
import subprocess
import sys
from pathlib import Path

from fixtures.generators.samples import all_files

from .support import BUILD, LIBRARY, PROJECT, Scenario

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
# An `sql` block, and the `text` block straight after it, which is its output.
EXAMPLE = re.compile(r"^```sql\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.M | re.S)


class Project(Scenario):
    def test_fixtures_are_those_of_their_generators(self):
        folder = PROJECT / "fixtures"
        stored = {path.relative_to(folder).as_posix(): path.read_bytes()
                  for path in folder.glob("*/**/*")
                  if path.is_file() and "generators" not in path.relative_to(folder).parts}
        self.assertTrue(stored == all_files(), "run python3 -m fixtures.generators")

    def test_sql_examples_give_their_output(self):
        """Each runs in its own sqlite3 shell; those of a page share a folder."""
        examples = 0
        for page in PAGES:
            self.setUp()
            self.copy_fixtures("fixtures")
            for sql, output in EXAMPLE.findall(page.read_text()):
                script = f".load {LIBRARY}\n.headers on\n.mode table\n"
                script += sql.replace(".load ./build/legacy\n", "")
                done = subprocess.run(["sqlite3", "-bail", "-init", "/dev/null"], input=script,
                                      capture_output=True, text=True)
                self.assertEqual(done.returncode, 0, f"{page.name}\n{sql}{done.stderr}")
                self.assertEqual(done.stdout.split(), output.split(), f"{page.name}\n{sql}")
                examples += 1
        self.assertGreater(examples, 10)

    def test_the_commands_examples_run(self):
        for page in PAGES:
            self.setUp()
            self.copy_fixtures("fixtures")
            Path("build").symlink_to(BUILD)
            for line in re.findall(r"^build/sqlite-legacy .*", page.read_text(), re.M):
                done = subprocess.run(line, shell=True, capture_output=True, text=True)
                self.assertEqual((done.returncode, done.stderr), (0, ""), line)

    def test_every_option_and_function_is_in_the_reference(self):
        names = {row[0] for row in self.rows("""
            SELECT name FROM pragma_function_list WHERE name LIKE 'legacy%'
            UNION SELECT name FROM pragma_module_list WHERE name LIKE 'legacy%'""")}
        entries = {name + "(" for name in names}
        attempts = ["SELECT legacy_attach('.', 'x=1')", "SELECT legacy_export('a', 'b', 'x=1')",
                    "SELECT * FROM legacy_check('.', 'x=1')",
                    *(f"CREATE VIRTUAL TABLE t USING {module}(x=1)"
                      for module in ("dbf", "dbisam", "fdb", "palmdb", "paradox"))]
        for sql in attempts:
            with self.assertRaises(Exception) as caught:
                self.rows(sql)
            entries |= {key + "=" for key in str(caught.exception).split("options are ")[1].split(", ")}
        self.assertGreater(len(entries), 20)
        reference = (PROJECT / "docs" / "reference.md").read_text()
        self.assertEqual([entry for entry in entries if f"\n| `{entry}" not in reference], [])

    def test_the_check_of_the_layers_finds_each_kind_of_fault(self):
        sources = {"decoders/base/a.h": "decoders/system/b.h", "decoders/text/a.h": "sqlite3.h",
                   "ext/extension/a.h": "decoders/formats/x/format.h",
                   "decoders/formats/x/one/a.h": "decoders/formats/x/two/a.h",
                   "decoders/formats/x/two/a.h": "decoders/formats/x/one/a.h"}
        sources |= {f"decoders/tree/m{number}.h": "vector" for number in range(21)}
        for name, header in sources.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(f'#include "{header}"')
        done = subprocess.run([sys.executable, PROJECT / ".ci/layers.py"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 1)
        for words in ("higher layer", "must not know SQLite", "a format's folder",
                      "folders include each other",
                      "modules include each other", "has 21 modules"):
            self.assertIn(words, done.stderr)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
