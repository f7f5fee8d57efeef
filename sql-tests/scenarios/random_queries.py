"""Random queries over tables {a} and {b}, built from the values that the tables hold."""
import math
import sqlite3

ODD_CONSTANTS = [None, 0, 5, -1, 5.0, 0.1, 2**53, 2**63 - 1, -1e300, 1e300, "", " ", "5", "05", "5.0",
                 " 5 ", "1e1", "+", "abc", "ABC", "abc ", "é", "É", "漢", "\ufffd", "…", "2001",
                 "2001-02", "20010231", b"", b"abc", 2, "2", math.inf, -math.inf, "Inf", "a_b", "ab-",
                 4 * 10**15, "4000000000000000", "5\0x", "0.1", "9223372036854775808", ".5e1", "5e"]
COMPARISONS = ["=", "=", "=", "<", "<=", ">", ">=", "<>", "IS", "IS NOT"]
COLLATIONS = ["", "", "", "", " COLLATE NOCASE", " COLLATE RTRIM", " COLLATE BINARY"]
OUTER_JOINS = ["LEFT JOIN"] + ["RIGHT JOIN", "FULL JOIN"] * (sqlite3.sqlite_version_info >= (3, 39))
# The columns of table `other`, one for each affinity.
OTHER_COLUMNS = ["i", "r", "t", "nocase", "untyped"]


def literal(value):
    if value is None:
        return "NULL"
    if isinstance(value, bytes):
        return f"x'{value.hex()}'"
    if isinstance(value, str):
        return "'" + value.replace("'", "''").replace("\0", "' || char(0) || '") + "'"
    return repr(value) if math.isfinite(value) else repr(value).replace("inf", "9e999")


class Queries:
    def __init__(self, pick, values, own_collations=()):
        """`values` maps each column to its cells."""
        self.collations = COLLATIONS + [" COLLATE " + name for name in own_collations] * 2
        self.pick, self.values, self.parameters = pick, values, {}

    def column(self):
        names = list(self.values)
        return names[1] if self.pick.random() < 0.25 else self.pick.choice(names)

    def constant(self, column):
        value = self.pick.choice(self.values[column] if self.pick.random() < 0.7 else ODD_CONSTANTS)
        twist = self.pick.randrange(12)
        if isinstance(value, str):
            return [value.swapcase(), value + " ", value[:-1], value][min(twist, 3)]
        if isinstance(value, (int, float)) and abs(value) < 2**62:
            return [str(value), float(value), value + 1, value - 0.005, value][min(twist, 4)]
        return value

    def bound(self, value):
        name = f"p{len(self.parameters)}"
        self.parameters[name] = value
        return ":" + name

    def operand(self, column):
        value, form = self.constant(column), self.pick.randrange(8)
        if form == 0:
            return f"CAST({literal(value)} AS {self.pick.choice(['INTEGER', 'REAL', 'TEXT'])})"
        return self.bound(value) if form < 3 else f"({literal(value)})"

    def pattern(self, column, wildcards):
        text = str(self.constant(column)).replace("\0", "")[:self.pick.randrange(6)]
        text += self.pick.choice(wildcards)
        return self.bound(text) if self.pick.random() < 0.3 else literal(text)

    def inner_pattern(self, column, anything, one):
        """A piece of a value, between wildcards."""
        pick, text = self.pick, str(self.constant(column)).replace("\0", "")
        start = pick.randrange(len(text) + 1)
        piece = list(text[start:start + pick.randrange(1, 20 if pick.random() < 0.2 else 5)])
        if pick.random() < 0.3:
            piece.insert(pick.randrange(len(piece) + 1), pick.choice([anything, one, "\\", "[a]", "\uffff"]))
        text = anything + "".join(piece) + pick.choice([anything, anything, "", one + anything])
        return self.bound(text) if pick.random() < 0.3 else literal(text)

    def test(self, alias):
        pick, name = self.pick, self.column()
        column, collation = f"{alias}.{name}", pick.choice(self.collations)
        # docs/reliability.md has this limit of 3.37, and the one of (a, b) IN (SELECT ...).
        mistyped = {type(cell) for cell in self.values[name]} & {int, float} and any(
            isinstance(cell, str) for cell in self.values[name])
        listed = "" if mistyped and sqlite3.sqlite_version_info < (3, 38) else collation
        # SQLite 3.40 itself loses rows of a native LEFT JOIN with a pattern on rowid.
        text = f"+{column}" if name == "rowid" else column
        return pick.choice([
            lambda: f"{column} {pick.choice(COMPARISONS)} {self.operand(name)}{collation}",
            lambda: f"{column}{collation} {pick.choice(COMPARISONS)} {self.operand(name)}",
            lambda: f"{self.operand(name)} {pick.choice(COMPARISONS)} {column}",
            lambda: f"{column} BETWEEN {self.operand(name)} AND {self.operand(name)}",
            lambda: f"{column}{listed} IN ({', '.join(self.operand(name) for _ in range(3))})",
            lambda: f"{column} IN (SELECT {pick.choice(OTHER_COLUMNS)}{listed} FROM other)",
            lambda: f"({column} = {self.operand(name)}{listed} OR {column} = {self.operand(name)}{listed})",
            lambda: f"({column}, 1) {pick.choice('<>')}= (SELECT {self.operand(name)}{collation}, 1)",
            # With a collation, a native table's answer to this depends on its indexes.
            lambda: f"({column}, 1) = (SELECT {self.operand(name)}, 1)",
            lambda: f"{column} <> {self.operand(name)}",
            lambda: f"{column} {pick.choice(['IS NULL', 'IS NOT NULL'])}",
            lambda: f"{text} LIKE {self.pattern(name, ['%', '%', '_%', '', '%a', chr(92) + '_%'])}",
            lambda: f"{text} GLOB {self.pattern(name, ['*', '*', '?*', '', '[a-c]*'])}",
            *[lambda: f"{text} LIKE {self.inner_pattern(name, '%', '_')}"] * 3,
            lambda: f"{text} LIKE {self.inner_pattern(name, '%', '_')} ESCAPE '{pick.choice('ab_')}'",
            lambda: f"{text} GLOB {self.inner_pattern(name, '*', '?')}",
            lambda: f"({column}, {alias}.rowid) {pick.choice('<>')} ({self.operand(name)}, 20)",
        ])()

    def where(self, alias, depth=2):
        if depth == 0 or self.pick.random() < 0.5:
            return self.test(alias)
        joint = self.pick.choice(["AND", "AND", "OR"])
        return f"({self.where(alias, depth - 1)} {joint} {self.where(alias, depth - 1)})"

    def link(self, left, alias="a"):
        operator = self.pick.choice(["=", "=", "=", "=", "IS", "<", ">="])
        sides = self.pick.sample([left, f"{alias}.{self.column()}"], 2)
        return f"{sides[0]} {operator} {sides[1]}{self.pick.choice(self.collations)}"

    def terms(self, aliases):
        """Up to two further terms, each on any of the tables."""
        return "".join(" AND " + self.where(self.pick.choice(aliases), 1)
                       for _ in range(self.pick.randrange(3)))

    def join(self):
        """Any kind of join, with terms on either side in ON and in WHERE."""
        pick = self.pick
        kind, second_kind = (pick.choice(["JOIN", "CROSS JOIN", *OUTER_JOINS * 2]) for _ in range(2))
        other = "o." + pick.choice(OTHER_COLUMNS)
        return pick.choice([
            lambda: f"SELECT a.rowid, o.rowid FROM {{a}} a {kind} other o "
                    f"ON {self.link(other)}{self.terms('a')} WHERE 1{self.terms('a')} ORDER BY 1, 2",
            lambda: f"SELECT a.rowid, o.rowid FROM other o {kind} {{a}} a "
                    f"ON {self.link(other)}{self.terms('a')} WHERE 1{self.terms('a')} ORDER BY 1, 2",
            lambda: f"SELECT count(*), sum(a.rowid), sum(b.rowid) FROM {{b}} b {kind} {{a}} a "
                    f"ON a.rowid = b.rowid + 1{self.terms('ab')} WHERE 1{self.terms('ab')}",
            lambda: f"SELECT count(*), sum(a.rowid), sum(b.rowid), sum(o.rowid) FROM {{a}} a "
                    f"{kind} other o ON o.rowid = a.rowid{self.terms('a')} {second_kind} {{b}} b "
                    f"ON {self.link(other, 'b')} AND a.rowid < 20{self.terms('ab')} "
                    f"WHERE 1{self.terms('ab')}",
        ])()

    def next(self):
        """The SQL, with {a} and {b} for the table, and its parameters."""
        pick, self.parameters = self.pick, {}
        join = pick.choice(["JOIN", "CROSS JOIN", "LEFT JOIN"])
        other, own = "o." + pick.choice(OTHER_COLUMNS), "b." + self.column()
        order = f"ORDER BY a.rowid {pick.choice(['', 'DESC'])}"
        sql = pick.choice([
            *[self.join] * 5,
            lambda: f"SELECT a.rowid, a.* FROM {{a}} a WHERE {self.where('a')} {order}",
            lambda: f"SELECT a.rowid FROM {{a}} a WHERE {self.where('a')} {order} "
                    f"LIMIT {pick.randrange(9)} OFFSET {pick.randrange(4)}",
            lambda: f"SELECT count(*), min(a.{self.column()}), max(a.{self.column()}) FROM {{a}} a "
                    f"WHERE {self.where('a')}",
            lambda: f"SELECT o.rowid, a.rowid FROM other o {join} {{a}} a ON {self.link(other)} "
                    "ORDER BY 1, 2",
            lambda: f"SELECT count(*), sum(a.rowid * b.rowid) FROM {{b}} b {join} {{a}} a "
                    f"ON {self.link(own)} AND {self.where('a', 1)} WHERE b.rowid < 30",
            lambda: f"SELECT count(*), sum(a.rowid * b.rowid) FROM {{b}} b {join} {{a}} a "
                    f"ON {self.link(own)} AND {self.link('b.' + self.column())} WHERE b.rowid < 30",
            lambda: f"SELECT (SELECT a.rowid FROM {{a}} a WHERE {self.link(other)} {order}) "
                    "FROM other o ORDER BY o.rowid",
        ])()
        return sql, self.parameters
