"""Write each fuzz target's first inputs, made from the fixtures. usage: seeds.py FOLDER"""
import io
import sys
import zipfile
from pathlib import Path

from fixtures.generators.samples import all_files

DIVIDER = b"<<second file>>"
OPTIONS = [
    "'basic.dbf', encoding=cp866, deleted=yes, numbers=text, index_limit=1MB",
    "filename=\"b*.db[a-f]\", strict=1, salvage=on, memo='x.fpt', container=a.dbc",
    "'new.dbf', columns='A C<10>, \"B b\" N<8,2> NOT NULL, C M, D +, E V<3>', dialect=vfp",
    "columns='A N<5>, B C<1>', dialect=dbase7, encoding=utf-8",
    "prefix=old_, schema=temp, mode=rw, long_names=no",
]
CSV = [
    'sep=;\nPrices;;\n\nname;price;day\r\n"Łódź ""a""\nb";1.234,50;24.12.1999\r\nx;(1,5);1.1.2000 9:30\r\n',
    'a,b,c,d\n01067,-1.5e+3,"Dec 24, 1999",true\n7,"1,234.5",2-Jan-2000 1:05 PM,FALSE\n',
]
EXPRESSIONS = [
    "UPPER(t->name) - STR(qty * 2 / 3, 9, 2) + DTOS(born + 1)", "-VAL(SUBSTR(name, 2, 3)) % RECNO()",
    "IIF(!DELETED() .AND. name >= 'a' .OR. 'b' $ name, PADL(qty, 5, '0'), BINTOC(YEAR(born), 2))",
    "DESCEND(LEFT(ALLTRIM(name), LEN(SPACE(qty)))) + STRZERO(ABS(INT(qty))) + CHR(qty) + NVL(name, [x])",
]


def seeds() -> dict[str, list[bytes]]:
    files = {name.lower(): content for name, content in all_files().items()}

    def alone(ending: str, start: str = "") -> list[bytes]:
        return [content for name, content in files.items()
                if name.startswith(start) and name.endswith(ending)]

    def pairs(first: str, *seconds: str) -> list[bytes]:
        return [files[name[:-4] + first] + DIVIDER + content
                for name, content in files.items() if name.endswith(seconds)]

    def zipped(start: str, method: int) -> bytes:
        with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
            for name in (name for name in files if name.startswith(start)):
                with archive.open(name, "w", force_zip64=method == zipfile.ZIP_STORED) as member:
                    member.write(files[name])
        return buffer.getvalue()

    torn = Path("fixtures/journal-v1/torn.dbf")
    journal = torn.with_suffix(".dbf-journal").read_bytes()
    return {
        "dbf": alone(".dbf") + [files["dbf/basic.dbf"] + DIVIDER + b"ANSI 1251"],
        "memo": pairs(".dbf", ".dbt", ".fpt", ".smt"),
        "container": pairs(".dbc", ".dct"),
        "datasus": alone(".dbc", "monthly/"),
        "journal": [torn.read_bytes() + DIVIDER + journal[:-4]],
        "cdx": pairs(".dbf", ".cdx"),
        "ntx": pairs(".dbf", ".ntx"),
        "expression": [text.encode() for text in EXPRESSIONS],
        "dbisam": pairs(".dat", ".blb") + alone(".dat"),
        "password": [files["encrypted/vault.dat"] + DIVIDER + files["encrypted/vault.blb"]],
        "paradox": alone(".db") + [files["paradox/types.db"] + DIVIDER + files["paradox/types.mb"][:19_000]],
        "tags": pairs(".dbf", ".mdx"),
        "dbisam_index": pairs(".dat", "parts.idx"),
        "paradox_index": pairs(".db", ".xg0"),
        "paradox_checks": pairs(".db", ".val"),
        "fdb": alone(".fdb"),
        "palmdb": alone(".pdb"),
        "csv": [text.encode(encoding) for text in CSV for encoding in ("utf-8", "utf-16", "cp1250")],
        "zip": [zipped(start, method) for start in ("shop/", "monthly/", "fdb/chain", "dbf/basic")
                for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)],
        "options": [text.encode() for text in OPTIONS],
    }


def main() -> None:
    for target, inputs in seeds().items():
        folder = Path(sys.argv[1]) / target
        folder.mkdir(parents=True, exist_ok=True)
        for number, content in enumerate(inputs):
            (folder / f"seed-{number}").write_bytes(content)


main()
