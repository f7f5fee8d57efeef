"""Pack what build/TARGET holds in each of the forms that users install. ./dev dist starts it."""
import argparse
import base64
import hashlib
import io
import json
import os
import shutil
import subprocess
import tarfile
import tomllib
import zipfile
from dataclasses import dataclass
from pathlib import Path

NAME = "sqlite-legacy"
DIST = Path("dist")
PROJECT = tomllib.loads(Path("pyproject.toml").read_text())["project"]

# By path in the package: the file to put there, or the text.
Members = dict[str, Path | str]


@dataclass(frozen=True)
class Target:
    system: str
    cpu: str

    def __str__(self) -> str:
        return f"{self.system}-{self.cpu}"

    def built(self, name: str) -> Path:
        return Path("build", str(self), name)

    @property
    def library(self) -> str:
        return {"linux": "legacy.so", "macos": "legacy.dylib", "windows": "legacy.dll"}[self.system]

    @property
    def command(self) -> str:
        return NAME + ".exe" * (self.system == "windows")

    @property
    def files(self) -> Members:
        return {name: self.built(name) for name in (self.library, self.command, "LICENSE")}

    @property
    def in_node(self) -> tuple[str, str]:
        return ({"linux": "linux", "macos": "darwin", "windows": "win32"}[self.system],
                {"x86_64": "x64", "aarch64": "arm64", "i686": "ia32"}[self.cpu])

    @property
    def in_sqlpkg(self) -> str:
        cpu = {"x86_64": "amd64", "aarch64": "arm64", "i686": "386"}[self.cpu]
        return f"{self.system.replace('macos', 'darwin')}-{cpu}"

    def wheel_tag(self, glibc: str, macos: str) -> str:
        platform = {"linux": f"manylinux_{glibc}_{self.cpu}",
                    "macos": f"macosx_{macos}_{self.cpu.replace('aarch64', 'arm64')}",
                    "windows": "win32" if self.cpu == "i686" else "win_amd64"}[self.system]
        return "py3-none-" + platform.replace(".", "_")


def content_of(member: Path | str) -> bytes:
    return member.read_bytes() if isinstance(member, Path) else member.encode()


def mode_of(member: Path | str) -> int:
    return 0o755 if isinstance(member, Path) and os.access(member, os.X_OK) else 0o644


def pack(name: str, members: Members, folder: str = "") -> str:
    """Writes a zip or a gzipped tar, as the name says, and returns that name."""
    if name.endswith((".zip", ".whl")):
        with zipfile.ZipFile(DIST / name, "w") as archive:
            for path, member in members.items():
                entry = zipfile.ZipInfo(folder + path)
                entry.external_attr = (0o100000 | mode_of(member)) << 16
                archive.writestr(entry, content_of(member), zipfile.ZIP_DEFLATED)
    else:
        with tarfile.open(DIST / name, "w:gz") as tar:
            for path, member in members.items():
                info, content = tarfile.TarInfo(folder + path), content_of(member)
                info.size, info.mode, info.mtime = len(content), mode_of(member), int(DIST.stat().st_mtime)
                tar.addfile(info, io.BytesIO(content))
    return name


def python_metadata(version: str) -> str:
    return (f"Metadata-Version: 2.1\nName: {NAME}\nVersion: {version}\nSummary: {PROJECT['description']}\n"
            f"License: MIT\nRequires-Python: {PROJECT['requires-python']}\n"
            f"Description-Content-Type: text/markdown\n\n{Path('README.md').read_text()}")


def pack_wheel(target: Target, version: str, tag: str) -> None:
    """The library uses no API of Python's, and the command is a script only in where it goes."""
    stem = f"sqlite_legacy-{version}"
    sources = Path("ext/frontends/python/sqlite_legacy")
    members: Members = {f"sqlite_legacy/{path.name}": path for path in sorted(sources.glob("*.*"))}
    members |= {f"sqlite_legacy/{target.library}": target.built(target.library),
                f"{stem}.data/scripts/{target.command}": target.built(target.command),
                f"{stem}.dist-info/LICENSE": target.built("LICENSE"),
                f"{stem}.dist-info/METADATA": python_metadata(version),
                f"{stem}.dist-info/WHEEL":
                    f"Wheel-Version: 1.0\nGenerator: {NAME}\nRoot-Is-Purelib: false\nTag: {tag}\n"}
    record = ""
    for path, member in members.items():
        content = content_of(member)
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record += f"{path},sha256={digest},{len(content)}\n"
    members[f"{stem}.dist-info/RECORD"] = record + f"{stem}.dist-info/RECORD,,\n"
    pack(f"{stem}-{tag}.whl", members)


def pack_sdist(version: str) -> None:
    """With the headers of fast_float and CLI11, so that it needs neither and always gives the command."""
    tracked = subprocess.check_output(["git", "ls-files", "-z"], text=True).split("\0")[:-1]
    members: Members = {path: Path(path) for path in tracked}
    for name, folder, package in [("cli11", "CLI", "libcli11-dev"),
                                  ("fast_float", "fast_float", "libfast-float-dev")]:
        for header in sorted(Path("/usr/include", folder).rglob("*.h*")):
            members[f"ext/packaging/{name}/{header.relative_to('/usr/include')}"] = header
        members[f"ext/packaging/{name}/LICENSE"] = Path("/usr/share/doc", package, "copyright")
    members["PKG-INFO"] = python_metadata(version)
    pack(f"sqlite_legacy-{version}.tar.gz", members, f"sqlite_legacy-{version}/")


def pack_npm(name: str, version: str, fields: dict[str, object], members: Members) -> None:
    manifest = {"name": name, "version": version, "description": PROJECT["description"], "license": "MIT"}
    pack(f"{name}-{version}.tgz", members | {"package.json": json.dumps(manifest | fields, indent=2)},
         "package/")


def pack_for_node(targets: list[Target], version: str) -> None:
    names = {target: "-".join([NAME, *target.in_node]) for target in targets}
    for target, name in names.items():
        system, cpu = target.in_node
        libc = {"libc": ["glibc"]} if system == "linux" else {}
        pack_npm(name, version, {"os": [system], "cpu": [cpu], **libc}, target.files)
    sources: Members = {path.name: path for path in sorted(Path("ext/frontends/node").iterdir())}
    pack_npm(NAME, version,
             {"main": "index.js", "types": "index.d.ts", "bin": {NAME: "command.js"},
              "engines": {"node": ">=18"}, "optionalDependencies": dict.fromkeys(names.values(), version)},
             sources | {"LICENSE": Path("LICENSE"), "README.md": Path("README.md")})


def write_listings(archives: dict[str, str], version: str) -> None:
    (DIST / "checksums.txt").write_text("".join(
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in sorted(DIST.iterdir())))
    assets = {"path": os.environ.get("DOWNLOAD_URL", "."), "pattern": "legacy.*", "files": archives}
    (DIST / "sqlpkg.json").write_text(json.dumps(
        {"owner": NAME, "name": "legacy", "version": version, "license": "MIT",
         "description": PROJECT["description"], "assets": assets}, indent=2) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser()
    for name in ("version", "glibc", "macos"):
        parser.add_argument(name)
    parser.add_argument("targets", nargs="+", type=lambda name: Target(*name.split("-")))
    arguments = parser.parse_args()
    version = arguments.version
    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir()
    archives = {}
    for target in arguments.targets:
        ending = "zip" if target.system == "windows" else "tar.gz"
        archives[target.in_sqlpkg] = pack(f"{NAME}-{version}-{target}.{ending}",
                                          target.files | {"README.md": Path("README.md")})
        pack_wheel(target, version, target.wheel_tag(arguments.glibc, arguments.macos))
    pack_sdist(version)
    pack_for_node(arguments.targets, version)
    shutil.copy(f"build/{NAME}.html", DIST)
    write_listings(archives, version)


if __name__ == "__main__":
    main()
