#!/usr/bin/env bash
# Makes the archives, their checksums and sqlpkg.json in dist/.
source ext/packaging/toolchain.sh

need zip
build_with_command
build_windows x86_64
compile_with_windows_sqlite sqlite-legacy.exe
build_windows i686
stage=build/stage
version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build)
name=sqlite-legacy-$version
rm -rf dist "$stage"
mkdir -p dist "$stage"
cp LICENSE README.md "$stage"
strip -o "$stage/legacy.so" build/legacy.so
strip -o "$stage/sqlite-legacy" build/sqlite-legacy
tar -czf "dist/$name-linux-$(uname -m).tar.gz" --owner=0 --group=0 -C "$stage" \
  legacy.so sqlite-legacy LICENSE README.md
for cpu in x86_64 i686; do
  "$cpu-w64-mingw32-strip" -o "$stage/legacy.dll" "build/windows-$cpu/legacy.dll"
  zip -qj "dist/$name-windows-$cpu.zip" "$stage"/{legacy.dll,LICENSE,README.md}
done
x86_64-w64-mingw32-strip -o "$stage/sqlite-legacy.exe" build/windows-x86_64/sqlite-legacy.exe
zip -qj "dist/$name-windows-x86_64.zip" "$stage/sqlite-legacy.exe"
(cd dist && sha256sum -- "$name"-* >checksums.txt)
cat >dist/sqlpkg.json <<END
{
  "owner": "sqlite-legacy",
  "name": "legacy",
  "version": "$version",
  "license": "MIT",
  "description": "Query dBASE, FoxPro, DBISAM, Paradox, LEGO Universe and Palm OS files",
  "assets": {
    "path": "${DOWNLOAD_URL:-.}",
    "pattern": "legacy.*",
    "files": {
      "linux-$(uname -m | sed 's/x86_64/amd64/; s/aarch64/arm64/')": "$name-linux-$(uname -m).tar.gz",
      "windows-amd64": "$name-windows-x86_64.zip",
      "windows-386": "$name-windows-i686.zip"
    }
  }
}
END
ls dist
