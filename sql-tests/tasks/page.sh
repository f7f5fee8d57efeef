#!/usr/bin/env bash
# Runs the SQL tests on the WebAssembly build, and drives the page in Chromium, Firefox and WebKitGTK.
source ext/packaging/cross.sh

./dev web
build_with_command
need chromium firefox-esr webkit2gtk-driver:WebKitWebDriver xvfb:xvfb-run xauth fonts-dejavu-core: sqlite3 unzip zip
GECKODRIVER=$(from_conda_forge geckodriver=0.37.1)/bin/geckodriver
export GECKODRIVER
compile build/web-wasm32 sql-tests/runner.js
# The page never writes, so the scripts that test nothing but commits are left out.
find sql-tests/scripts -name '*.test' ! -name transactions.test ! -name alter.test ! -name '*_writing.test' -print0 | sort -z |
  xargs -0 node build/web-wasm32/sql-tests/runner.js legacy fixtures
node --test --test-concurrency="$(nproc)" --test-reporter=spec sql-tests/page/*.test.mjs
