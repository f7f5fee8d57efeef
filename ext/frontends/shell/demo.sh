#!/usr/bin/env bash
# Queries some fixtures in the sqlite3 shell.
source ext/packaging/toolchain.sh

need sqlite3
build
sqlite3 -bail -echo -table -init /dev/null <<'END'
.load ./build/legacy
CREATE VIRTUAL TABLE t USING dbf('fixtures/shop/customers.dbf');
SELECT * FROM t;
SELECT name, module, dialect, records, encoding FROM legacy_tables('fixtures/shop');
SELECT legacy_attach('fixtures/shop');
SELECT name, count(*) AS orders, sum(total) FROM customers JOIN orders ON customer = id GROUP BY id;
END
