"""Collations and functions as hosts bring them (ICU, sqlean, Python), in place of SQLite's own."""
import fnmatch
import re


def casefolded(a, b):
    return (a.casefold() > b.casefold()) - (a.casefold() < b.casefold())


def letters_only(a, b):
    return casefolded(*(re.sub(r"\W|_", "", text) for text in (a, b)))


def like_with_backslash(pattern, text):
    if not isinstance(pattern, str) or not isinstance(text, str):
        return None
    parts = [re.escape(part[-1]) if len(part) == 2 else {"%": ".*", "_": "."}.get(part, re.escape(part))
             for part in re.findall(r"\\.|.", pattern, re.S)]
    return bool(re.fullmatch("".join(parts), text, re.I | re.S))


def glob_ignoring_case(pattern, text):
    if not isinstance(pattern, str) or not isinstance(text, str):
        return None
    return fnmatch.fnmatchcase(text.lower(), pattern.lower())


def install(db):
    """Returns the names of the collations that are new."""
    db.create_collation("NOCASE", casefolded)
    db.create_collation("RTRIM", letters_only)
    db.create_collation("letters", letters_only)
    db.create_function("like", 2, like_with_backslash)
    db.create_function("glob", 2, glob_ignoring_case)
    return ["letters"]
