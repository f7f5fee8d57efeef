"""Print letter_pairs.inc: how likely each letter is after each other, in the languages that are guessed.

The counts come from the translations in Debian's packages iso-codes, libgtk2.0-common, libglib2.0-data,
libgdk-pixbuf2.0-common, xkb-data, coreutils and apt. No table that the guess is tested on is among them.
"""
import math
import re
import struct
import unicodedata
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

CATALOGS = ["iso_3166-1", "iso_3166-2", "iso_639-2", "iso_4217", "gtk20", "gtk20-properties", "glib20",
            "gdk-pixbuf", "xkeyboard-config", "coreutils", "apt"]
ASCII = "abcdefghijklmnopqrstuvwxyz"
WESTERN, CENTRAL, BALTIC = [1252, 850, 437], [1250, 852], [1257]
RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
HEBREW = "".join(map(chr, range(0x5D0, 0x5EB)))
ARABIC = "".join(map(chr, [*range(0x621, 0x63B), *range(0x641, 0x64B)])) + "پچژکگ"
THAI = "".join(map(chr, [*range(0xE01, 0xE3A), *range(0xE40, 0xE4E)]))
KANA = "".join(map(chr, range(0xFF66, 0xFFA0)))

Languages = dict[str, tuple[str, str, list[int]]]
# Each language: its locales, its letters outside ASCII, and its code pages.
LATIN: Languages = {
    "French": ("fr", "àâçèéêëîïôùûœ", WESTERN),
    "German": ("de", "äöüßé", WESTERN),
    "Spanish": ("es", "áéíñóúü", WESTERN),
    "Portuguese": ("pt pt_BR", "àáâãçéêíóôõúü", WESTERN),
    "Italian": ("it", "àèéìòù", WESTERN),
    "Catalan": ("ca", "àçèéíïòóúü", WESTERN),
    "Dutch": ("nl", "èéëïöü", WESTERN),
    "Swedish": ("sv", "äåéöü", WESTERN),
    "Finnish": ("fi", "äåö", WESTERN),
    "Danish and Norwegian": ("da nb", "åæéø", WESTERN),
    "Icelandic": ("is", "áæéíðóöúýþ", [1252, 850]),
    "Estonian": ("et", "äõöüšž", [1252, 1257, 850]),
    "Czech": ("cs", "áčďéěíňóřšťúůýž", CENTRAL),
    "Slovak": ("sk", "áäčďéíĺľňóôŕšťúýž", CENTRAL),
    "Polish": ("pl", "ąćęłńóśźż", CENTRAL),
    "Hungarian": ("hu", "áéíóöőúüű", CENTRAL),
    "Croatian and Slovene": ("hr sl", "ćčđšž", CENTRAL),
    "Romanian": ("ro", "âăîşţ", CENTRAL),
    "Albanian": ("sq", "çë", [1252, 1250]),
    "Turkish": ("tr", "âçğıİîöşûü", [1254, 857]),
    "Lithuanian": ("lt", "ąčėęįšūųž", BALTIC),
    "Latvian": ("lv", "āčēģīķļņšūž", BALTIC),
}
OTHERS: Languages = {
    "Russian": ("ru", RUSSIAN, [1251, 866, 20866]),
    "Ukrainian": ("uk", RUSSIAN + "єіїґ", [1251]),
    "Belarusian": ("be", RUSSIAN + "іў", [1251]),
    "Bulgarian": ("bg", RUSSIAN, [1251, 866]),
    "Serbian and Macedonian": ("sr mk", "абвгдежзиклмнопрстуфхцчшђѓѕјљњћќџ", [1251]),
    "Greek": ("el", "αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐ", [1253, 737]),
    "Hebrew": ("he", HEBREW, [1255, 862]),
    "Hebrew, stored backwards": ("he", HEBREW, [862, 1255]),
    "Arabic": ("ar", ARABIC, [1256]),
    "Persian": ("fa", ARABIC, [1256]),
    "Thai": ("th", THAI, [874]),
    "half-width katakana": ("ja", KANA, []),
}
NARROW_KANA = {unicodedata.normalize("NFKD", narrow): narrow for narrow in KANA}
# What the code pages have in place of a letter.
SUBSTITUTES = str.maketrans("șțȘȚی", "şţŞŢي")

Pairs = Counter[tuple[str, str]]


def translations(path: Path) -> Iterator[str]:
    data = path.read_bytes()
    count, _, table = struct.unpack_from("<III", data, 8)
    for length, offset in struct.iter_unpack("<II", data[table + 8:table + 8 * count]):
        yield data[offset:offset + length].decode("utf-8", "replace")


def spellings(name: str, word: str) -> list[str]:
    """In small letters, as it is written and as it is when written in capitals."""
    if "backwards" in name:
        return [word[::-1]]
    capitals = word.replace("i", "İ") if name == "Turkish" else word
    capitals = "".join(c if c in "ßΐ" else c.upper() for c in capitals)
    if name == "Greek":
        capitals = unicodedata.normalize("NFC", unicodedata.normalize("NFD", capitals).replace("\u0301", ""))
    return ["".join(c if c == "İ" else c.lower() for c in each) for each in (word, capitals)]


def count_pairs(name: str, locales: str, letters: str) -> Pairs:
    words = Counter[str]()
    for locale in locales.split():
        for path in (Path("/usr/share/locale", locale, "LC_MESSAGES", each + ".mo") for each in CATALOGS):
            for text in translations(path) if path.exists() else []:
                text = text.translate(SUBSTITUTES).replace("_", "")
                if letters == KANA:
                    text = "".join(NARROW_KANA.get(c, " ") for c in unicodedata.normalize("NFKD", text))
                words.update(re.findall(rf"(?:[^\W\d]|[{THAI}])+", text))
    pairs = Pairs()
    for word, count in words.items():
        for spelling in spellings(name, word):
            if set(spelling) <= set(letters):
                # The guess sees only words that are not ASCII; the others just fill in the rest.
                weight = round(100 * math.sqrt(count) * (0.05 if spelling.isascii() else 1))
                for pair in zip(" " + spelling, spelling + " "):
                    pairs[pair] += weight
    return pairs


def entry(name: str, letters: str, pages: list[int], pairs: Pairs) -> str:
    """Pairs that are rare or unseen lean on how common the second letter is, since names are unruly."""
    signs = " " + letters
    totals = {b: sum(pairs[a, b] for a in signs) for b in signs}
    common = {b: 0.9 * totals[b] / sum(totals.values()) + 0.1 / len(signs) for b in signs}
    lines = [f'{{"{name}", {{{", ".join(map(str, pages))}}}, U"{letters}",']
    for a in signs:
        seen = sum(pairs[a, b] for b in signs)
        doubt = 0.04 * seen + 3000
        costs = (-math.log((pairs[a, b] + doubt * common[b]) / (seen + doubt)) for b in signs)
        lines.append(' "' + "".join(chr(ord("@") + min(round(cost / 0.4), 27)) for cost in costs) + '"')
    return "\n".join(lines) + "},"


def main() -> None:
    print("// Made by make_letter_pairs.py, which names its sources. languages.h explains the entries.")
    any_latin, all_letters = Pairs(), set[str]()
    for name, (locales, letters, pages) in LATIN.items():
        pairs = count_pairs(name, locales, ASCII + letters)
        print(entry(name, ASCII + letters, pages, pairs))
        total = sum(pairs.values())
        any_latin.update({pair: count * 10**6 // total for pair, count in pairs.items()})
        all_letters.update(letters)
    print(entry("any Latin", ASCII + "".join(sorted(all_letters)), [], any_latin))
    for name, (locales, letters, pages) in OTHERS.items():
        print(entry(name, letters, pages, count_pairs(name, locales, letters)))


main()
