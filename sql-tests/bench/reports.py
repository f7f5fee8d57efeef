"""A dozen reports over orders, their lines and parts. Every run is on a new connection."""
import datetime
import random
import sqlite3
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from fixtures.generators import dbf

from .data import CITIES, Data, words
from .measure import Result, best_times, connect

CUSTOMERS, PARTS, ORDERS = 10_000, 20_000, 100_000
TABLES = {
    "customers": "id N 7, name C 25, city C 20, segment C 10",
    "parts": "id N 7, name C 40, brand C 10, size N 3, price N 9",
    "orders": "id N 8, customer N 7, placed D 8, status C 1, priority N 1, remark C 60",
    "lines": "order_id N 8, part N 7, quantity N 3, price N 9, discount N 2, shipped D 8, mode C 8,"
             " remark C 40",
}
REPORTS = {
    "totals by mode": """
        SELECT mode, count(*), sum(quantity), sum(price * (100 - discount)) FROM lines
        WHERE shipped <= '1998-09-01' GROUP BY mode""",
    "one month's lines with their parts": """
        SELECT brand, sum(l.price) FROM lines l JOIN parts p ON p.id = l.part
        WHERE shipped >= '1995-09-01' AND shipped < '1995-10-01' GROUP BY brand""",
    "one week's lines with their orders": """
        SELECT priority, count(*) FROM orders o JOIN lines l ON l.order_id = o.id
        WHERE shipped BETWEEN '1994-03-01' AND '1994-03-07' GROUP BY priority""",
    "one quarter's orders with their lines": """
        SELECT mode, sum(price) FROM lines l JOIN orders o ON l.order_id = o.id
        WHERE placed BETWEEN '1993-07-01' AND '1993-09-30' GROUP BY mode""",
    "sales of one brand and size": """
        SELECT sum(l.price) FROM lines l, parts p WHERE p.id = l.part AND brand = 'Brand 7' AND size < 5""",
    "the largest open orders of a segment": """
        SELECT o.id, sum(price) AS total FROM customers c, orders o, lines l
        WHERE segment = 'building' AND c.id = o.customer AND o.id = l.order_id
          AND placed < '1995-03-15' AND shipped > '1995-03-15'
        GROUP BY o.id ORDER BY total DESC, o.id LIMIT 10""",
    "sales by city and brand": """
        SELECT city, brand, sum(l.price) FROM customers c JOIN orders o ON c.id = o.customer
          JOIN lines l ON o.id = l.order_id JOIN parts p ON p.id = l.part
        WHERE placed BETWEEN '1996-01-01' AND '1996-12-31' GROUP BY city, brand""",
    "orders per customer, none included": """
        SELECT n, count(*) FROM (SELECT count(o.id) AS n FROM customers c
          LEFT JOIN orders o ON o.customer = c.id AND status <> 'P' GROUP BY c.id) GROUP BY n""",
    "parts never sent by air": """
        SELECT count(*) FROM parts WHERE id NOT IN (SELECT part FROM lines WHERE mode = 'air')""",
    "very large orders": """
        SELECT name, o.id FROM customers c JOIN orders o ON c.id = o.customer WHERE o.id IN
          (SELECT order_id FROM lines GROUP BY order_id HAVING sum(quantity) > 280) ORDER BY o.id""",
    "the dearest line of each of a few parts": """
        SELECT id, (SELECT max(price) FROM lines WHERE part = p.id) FROM parts p
        WHERE brand = 'Brand 3' AND size = 9 ORDER BY id""",
    "parts by a word in the name": """
        SELECT substr(shipped, 1, 4) AS year, sum(l.price - p.price * quantity) FROM parts p
          JOIN lines l ON p.id = l.part WHERE name LIKE '%bo%' GROUP BY year""",
}


def rows_of(table: str) -> Iterator[tuple[object, ...]]:
    pick, vocabulary = random.Random(table), words(2000, 5)

    def day(order: int, later: int = 0) -> str:
        return f"{datetime.date.fromordinal(727_198 + order * 7919 % 2400 + later):%Y%m%d}"

    def text(count: int) -> str:
        return " ".join(pick.choices(vocabulary, k=count))

    for key in range(1, {"customers": CUSTOMERS, "parts": PARTS}.get(table, ORDERS) + 1):
        if table == "customers":
            yield key, text(1), pick.choice(CITIES[:25]), pick.choice(["building", "cars", "home", "tools"])
        elif table == "parts":
            yield key, text(3), f"Brand {pick.randrange(25)}", pick.randint(1, 50), pick.randrange(200_000)
        elif table == "orders":
            yield key, pick.randint(1, CUSTOMERS), day(key), pick.choice("FOP"), pick.randint(1, 5), text(4)
        else:
            for _ in range(pick.randint(1, 7)):
                yield (key, pick.randint(1, PARTS), pick.randint(1, 50), pick.randrange(10_000_000),
                       pick.randrange(11), day(key, pick.randrange(120)),
                       pick.choice(["air", "mail", "rail", "ship", "truck"]), text(3))


def table_bytes(table: str) -> list[bytes]:
    fields = [dbf.Field(name, kind, int(width)) for name, kind, width in
              map(str.split, TABLES[table].split(","))]
    layout = " " + "".join(f"{{:{'>' if field.type == 'N' else '<'}{field.width}}}" for field in fields)
    records = [layout.format(*row).encode() for row in rows_of(table)]
    return [dbf.header(fields, len(records), language=3), *records, b"\x1a"]


def run(library: Path, data: Data) -> Iterator[Result]:
    paths = {table: data.file(f"{table}.dbf", partial(table_bytes, table)) for table in TABLES}
    (native := data.folder / "native.sqlite").unlink(missing_ok=True)

    def open_files(db: sqlite3.Connection) -> sqlite3.Connection:
        for table, path in paths.items():
            db.execute(f"CREATE VIRTUAL TABLE temp.{table} USING dbf('{path}')")
        return db

    def ask(sql: str, ours: bool) -> list[tuple[object, ...]]:
        db = open_files(connect(library)) if ours else sqlite3.connect(native)
        answer = db.execute(sql).fetchall()
        db.close()
        return answer

    db = open_files(connect(library, native))
    for table in TABLES:
        db.execute(f"CREATE TABLE main.{table} AS SELECT * FROM temp.{table}")
    db.close()
    for name, sql in REPORTS.items():
        if ask(sql, True) != ask(sql, False):
            raise AssertionError(f"{name}: the answers differ")
        this, that = best_times([partial(ask, sql, True), partial(ask, sql, False)])
        yield Result(name, this, "native", that)
