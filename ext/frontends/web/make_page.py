"""Put the page, its worker, the engine and the samples into one HTML file. ./dev web starts it."""
import argparse
import base64
import gzip
import hashlib
import html
import io
import re
import subprocess
import zipfile
from pathlib import Path

HERE = Path(__file__).parent
FIXTURES = HERE.parents[2] / "fixtures"
SAMPLES = ["library/*", "catalogue/products.*"]


def bundled(entry: str) -> str:
    return subprocess.check_output(["esbuild", entry, "--bundle", "--format=iife", "--target=es2022",
                                    "--log-level=warning"], cwd=HERE, text=True)


def packed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, mtime=0)).decode()


def samples() -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for path in sorted(path for pattern in SAMPLES for path in FIXTURES.glob(pattern)):
            archive.writestr(zipfile.ZipInfo(path.relative_to(FIXTURES).as_posix()), path.read_bytes())
    return content.getvalue()


def policy(script: str, style: str) -> str:
    """Only this script and this style run, and nothing can be fetched or sent. The worker inherits it."""
    def digest(text: str) -> str:
        return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
    return (f"default-src 'none'; script-src {digest(script)} 'wasm-unsafe-eval'; style-src {digest(style)}; "
            "worker-src blob:; img-src blob: data:; form-action 'none'; base-uri 'none'")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("build", type=Path, help="the folder with engine.js and engine.wasm")
    parser.add_argument("licences", type=Path)
    parser.add_argument("version")
    parser.add_argument("page", type=Path)
    arguments = parser.parse_args()
    script, style = bundled("page/main.js"), (HERE / "style.css").read_text()
    worker = (arguments.build / "engine.js").read_text() + "\n" + bundled("worker/main.js")
    parts: dict[str, str] = {
        "policy": policy(script, style), "script": script, "style": style, "version": arguments.version,
        "licences": html.escape(arguments.licences.read_text()), "worker": packed(worker.encode()),
        "engine": packed((arguments.build / "engine.wasm").read_bytes()), "samples": packed(samples())}
    template = (HERE / "index.html").read_text()
    arguments.page.write_text(re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], template))


if __name__ == "__main__":
    main()
