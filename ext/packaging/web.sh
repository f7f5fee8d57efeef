#!/usr/bin/env bash
# Makes build/sqlite-legacy.html.
source ext/packaging/cross.sh

need esbuild python3:
build_for web-wasm32
write_licences build/web-wasm32/licences.txt emscripten libfast-float-dev
"$python" ext/frontends/web/make_page.py build/web-wasm32 build/web-wasm32/licences.txt "$version" build/sqlite-legacy.html
echo "Open build/sqlite-legacy.html in a browser."
