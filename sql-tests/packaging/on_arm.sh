#!/usr/bin/env bash
# Runs an aarch64 program under qemu, on the system that ./dev portable has unpacked.
root=$(cd "$(dirname "$0")/../../build/arm-system" && pwd)
exec qemu-aarch64 -L "$root" -E GCONV_PATH="$root/usr/lib/aarch64-linux-gnu/gconv" "$@"
