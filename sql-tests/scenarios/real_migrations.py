"""Real applications go to all three databases. LEGACY_CORPUS/structure has them, and an expected.json."""
import json
import os
from pathlib import Path

from . import migrating, servers


class RealApplications:
    def test_each_arrives_whole(self):
        root = Path(os.environ["LEGACY_CORPUS"]) / "structure"
        declared = arrived = 0
        for name in json.loads((root / "expected.json").read_text()):
            with self.subTest(name):
                self.server.new_database()
                self.migrate(str(root / name), "--structure", "--verify")
                self.assert_same_cells(str(root / name))
                declared += self.value("SELECT count(*) FROM legacy_indexes(?) WHERE kind = 'primary'",
                                       str(root / name))
                arrived += self.server.count("PRIMARY KEY")
                self.server.new_database()
                self.migrate(str(root / name), "--structure", "--verify", "--lower")
        print(f"{self.server.kind}: {arrived} of {declared} primary keys")
        self.assertGreaterEqual(arrived, 0.9 * declared)


class InPostgres(RealApplications, migrating.Migrating):
    server_class = servers.Postgres


class InMysql(RealApplications, migrating.Migrating):
    server_class = servers.Mysql


class InSqlite(RealApplications, migrating.Migrating):
    server_class = servers.Sqlite
