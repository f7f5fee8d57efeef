"""Print folding.inc, the tables of legacy_fold, from the Unicode data that Python carries.

usage: python3 make_folding.py > folding.inc

Users may have built indexes on the function, so its results must not change: this needs Unicode 14,
which Python 3.11 has.
"""
import re
import sys
import unicodedata

UNICODE = "14.0.0"
# Marks that are accents, or vowel points that writers may leave out: the general ones, and those of
# Cyrillic, Hebrew and Arabic but for its hamza and madda. Any other makes another letter.
ACCENTS = [(0x300, 0x36F), (0x483, 0x489), (0x591, 0x5C7), (0x64B, 0x652), (0x670, 0x670), (0x1AB0, 0x1AFF),
           (0x1DC0, 0x1DFF), (0xFE20, 0xFE2F)]
# The stroke that makes one sign of another, as in "not equal".
NEGATION = "\u0338"
# Letters whose accent is no separate mark are known by their names.
WITH_ACCENT = re.compile(r"(LATIN|CYRILLIC) SMALL LETTER (?:DOTLESS )?(\w+)(?: WITH (?!SMALL LETTER).*)?")
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)


def is_accent(character: str) -> bool:
    return unicodedata.category(character).startswith("M") and any(
        first <= ord(character) <= last for first, last in ACCENTS)


def bare(letter: str) -> str:
    named = WITH_ACCENT.fullmatch(unicodedata.name(letter, ""))
    try:
        return unicodedata.lookup(f"{named[1]} SMALL LETTER {named[2]}") if named else letter
    except KeyError:
        return letter


def folded(character: str) -> str:
    text, before = character, ""
    while text != before:
        before = text
        parts = unicodedata.normalize("NFD", text)
        kept = "".join(part for part in parts if not is_accent(part) or part == NEGATION)
        text = unicodedata.normalize("NFC", "".join(map(bare, kept.casefold()))).replace(NEGATION, "")
    return text


def print_table(declaration: str, rows: list[tuple[str, ...]], in_a_line: int) -> None:
    items = ["{" + ", ".join(f"0x{ord(each):X}" if each else "0" for each in row) + "}," for row in rows]
    print(declaration + " = {")
    for at in range(0, len(items), in_a_line):
        print(" ".join(items[at:at + in_a_line]))
    print("};")


def main() -> None:
    if unicodedata.unidata_version != UNICODE:
        sys.exit(f"this Python has Unicode {unicodedata.unidata_version}, not {UNICODE}")
    foldings: list[tuple[str, ...]] = []
    pairs: list[tuple[str, ...]] = []
    for character in (chr(code) for code in range(0x80, 0x110000) if code not in HANGUL_SYLLABLES):
        result = folded(character)
        parts = unicodedata.decomposition(character).split()
        if result != character:
            foldings += [(character, each) for each in result or [""]]
        elif len(parts) == 2 and not parts[0].startswith("<"):
            pairs.append((*(chr(int(part, 16)) for part in parts), character))
    accented = [(*unicodedata.decomposition(each).split(), each) for each in map(chr, range(0x80, 0x2000))
                if unicodedata.is_normalized("NFC", each) and not unicodedata.is_normalized("NFD", each)]
    print(f"// Made by make_folding.py from the Unicode Character Database {UNICODE}.")
    print_table("constexpr Folding kFoldings[]", foldings, 8)
    print_table("constexpr Composition kCompositions[]", sorted(pairs), 5)
    print_table("constexpr Composition kAccented[]",
                sorted((chr(int(row[0], 16)), chr(int(row[1], 16)), row[2]) for row in accented
                       if len(row) == 3 and folded(row[2]) != row[2]), 5)


if __name__ == "__main__":
    main()
