#!/usr/bin/env bash
# Runs the linters, the type checker and the check of the layers.
source ext/packaging/toolchain.sh

need clang-format clang-tidy flake8 mypy shellcheck doctest-dev: g++-mingw-w64-x86-64-posix:x86_64-w64-mingw32-g++-posix
configure build -Dtests=true
find decoders ext sql-tests \( -name '*.cpp' -o -name '*.[ch]' \) -print0 | xargs -0 clang-format --dry-run --Werror
flake8
mypy
need_node_tools
node_modules/.bin/eslint --max-warnings 0
node_modules/.bin/tsc
find .ci ext sql-tests -name '*.sh' -print0 | xargs -0 shellcheck dev .ci/run
"$python" .ci/layers.py

# The Windows layer is in no native build, so it gets its flags here.
library=$(x86_64-w64-mingw32-g++-posix -print-file-name=include/c++)
printf '#include "%s"\n' decoders/*/*_windows.cpp ext/frontends/support/system.cpp >build/windows_layer.cpp
tidy=(clang-tidy --quiet --config-file=.clang-tidy --extra-arg=-Wno-unknown-warning-option)
"${tidy[@]}" build/windows_layer.cpp -- --target=x86_64-w64-mingw32 -std=c++20 -I. -DNOMINMAX \
  -isystem "$library" -isystem "$library/x86_64-w64-mingw32" 2>/dev/null

# So do the parts that only WebAssembly has.
"${tidy[@]}" \
  --checks=-bugprone-reserved-identifier,-performance-trivially-destructible,-readability-convert-member-functions-to-static \
  ext/packaging/wasm/platform.cpp sql-tests/hosts/linked_in.cpp -- -std=c++20 -I. 2>/dev/null

# A unit at a time, as it is compiled.
sed -n 's/^ *"file": "\(.*\)",$/build\/\1/p' build/compile_commands.json |
  xargs -n 1 -P "$(nproc)" "${tidy[@]}" -p build 2> >(grep -v ' generated\.$' >&2)
