"""Print code_pages.inc, the upper halves of the single-byte encodings.

usage: python3 make_code_pages.py > code_pages.inc
"""

# Name, number (0: none) and Python's codec.
PAGES = [
    *((f"windows-{n}", n, f"cp{n}") for n in (874, *range(1250, 1259))),
    *((f"cp{n}", n, f"cp{n}")
      for n in (437, 720, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 865, 866, 869,
                1125)),
    *((f"iso-8859-{n}", 28590 + n, f"iso8859_{n}") for n in range(1, 17) if n != 12),
    ("koi8-r", 20866, "koi8_r"),
    ("koi8-u", 21866, "koi8_u"),
    ("hp-roman8", 1051, "hp_roman8"),
    ("mac-roman", 10000, "mac_roman"),
    ("mac-greek", 10006, "mac_greek"),
    ("mac-cyrillic", 10007, "mac_cyrillic"),
    ("mac-latin2", 10029, "mac_latin2"),
]

# Pages that Python lacks: name, number, the page they start from, and runs that replace its own.
VARIANTS = [
    ("mazovia", 620, "cp437",
     {0x86: "ą", 0x8D: "ć", 0x8F: "ĄĘęł", 0x95: "Ć", 0x98: "Ś", 0x9C: "Ł", 0x9E: "ś",
      0xA0: "ŹŻ", 0xA3: "ÓńŃźż"}),
    ("kamenicky", 895, "cp437", {0x80: "ČüéďäĎŤčěĚĹÍľĺÄÁÉžŽôöÓůÚýÖÜŠĽÝŘťáíóúňŇŮÔšřŕŔ¼§«»"}),
    ("palm", 0, "cp1252", {0x8D: "♦♣♥♠"}),
]


def upper_half(codec: str, changes: dict[int, str]) -> list[str]:
    characters = [bytes([byte]).decode(codec, "replace") for byte in range(0x80, 0x100)]
    for start, run in changes.items():
        characters[start - 0x80:start - 0x80 + len(run)] = run
    return characters


def print_page(name: str, number: int, characters: list[str]) -> None:
    text = [f"\\x{ord(character):04x}" for character in characters]
    rows = "\n".join(f' u"{"".join(text[at:at + 16])}"' for at in range(0, 128, 16))
    print(f'{{"{name}", {number},\n{rows}}},')


def main() -> None:
    print("// Made by make_code_pages.py. U+FFFD stands for a byte that the page lacks.")
    for name, number, codec in PAGES:
        print_page(name, number, upper_half(codec, {}))
    for name, number, codec, changes in VARIANTS:
        print_page(name, number, upper_half(codec, changes))


if __name__ == "__main__":
    main()
