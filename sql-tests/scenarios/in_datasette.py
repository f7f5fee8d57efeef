"""The manual's recipe for Datasette, as its visitors would use it. ./dev versions runs this."""
import json
import os
import socket
import subprocess
import time
import urllib.error
import urllib.request

from .support import LIBRARY, Scenario, write_numbered


class InDatasette(Scenario):
    def setUp(self):
        super().setUp()
        self.copy_fixtures()
        write_numbered("shop/long.dbf", 1, 250)
        self.connect("data.sqlite").executescript("""
            SELECT legacy_attach('shop', 'schema=main');
            CREATE VIRTUAL TABLE customers_fts USING fts5(name, notes, content="customers");
            INSERT INTO customers_fts(rowid, name, notes) SELECT rowid, name, notes FROM customers""")

    def serve(self):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        server = subprocess.Popen([os.environ["DATASETTE"], "data.sqlite", "--host", "127.0.0.1", "--port",
                                   str(self.port), "--load-extension", f"{LIBRARY}:sqlite3_legacyread_init",
                                   "--setting", "sql_time_limit_ms", "20000"])
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        for _ in range(600):
            try:
                return socket.create_connection(("127.0.0.1", self.port)).close()
            except ConnectionRefusedError:
                self.assertIsNone(server.poll())
                time.sleep(0.1)

    def page(self, path):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{self.port}/{path}", timeout=60) as answer:
            return answer.read().decode()

    def column(self, name, path):
        answer = json.loads(self.page(path))
        return [row[answer["columns"].index(name)] for row in answer["rows"]]

    def test_browsing(self):
        self.serve()
        self.assertIn("customers", self.page("data"))
        self.assertIn("Café Müller", self.page("data/customers"))
        self.assertIn("Señor Taco", self.page("data/customers/4"))
        self.assertEqual(self.column("NAME", "data/customers/4.json"), ["Señor Taco"])
        following = json.loads(self.page("data/long.json"))["next"]
        self.assertEqual(self.column("id", f"data/long.json?_next={following}"), list(range(101, 201)))
        self.assertEqual(self.column("name", "data/long.json?id=17"), ["n17"])
        self.assertEqual(self.column("id", "data/long.json?id__gt=248&name__contains=n2"), [249, 250])
        self.assertEqual(self.column("NAME", "data/customers.json?_search=muller"), ["Café Müller"])
        with self.assertRaises(urllib.error.HTTPError):
            self.page("data.json?sql=SELECT+legacy_export('made.dbf','SELECT+1')")
        self.assertFalse(os.path.exists("made.dbf"))

    def test_a_file_that_is_away_at_the_start(self):
        os.rename("shop/long.dbf", "away.dbf")
        self.serve()
        self.assertIn("Café Müller", self.page("data/customers"))
        with self.assertRaises(urllib.error.HTTPError):
            self.page("data/long.json")
        os.rename("away.dbf", "shop/long.dbf")
        # Each of its connections may fail until it has counted the rows once.
        answered = 0
        for _ in range(300):
            try:
                answered += self.column("name", "data/long.json?_size=1") == ["n1"]
            except (urllib.error.HTTPError, ValueError):
                answered = 0
            if answered == 20:
                break
        self.assertEqual(answered, 20)
