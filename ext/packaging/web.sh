#!/usr/bin/env bash
# Makes build/sqlite-legacy.html.
source ext/packaging/cross.sh

need esbuild python3:
need_node_tools
build_for web-wasm32
write_licences build/web-wasm32/licences.txt emscripten libfast-float-dev
printf '\n==== dagre and graphlib\n\n' | cat - node_modules/@dagrejs/dagre/LICENSE >>build/web-wasm32/licences.txt
"$python" ext/frontends/web/make_page.py build/web-wasm32 build/web-wasm32/licences.txt "$version" build/sqlite-legacy.html
echo "Open build/sqlite-legacy.html in a browser."
