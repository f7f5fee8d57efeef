"""Run every test on one build, and end with the totals. ./dev test starts it."""
import argparse
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def run(command: list[str], environment: dict[str, str]) -> tuple[str, bool]:
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace")
    print(done.stdout, end="", flush=True)
    return done.stdout, done.returncode == 0


def count(pattern: str, output: str) -> int:
    return sum(map(int, re.findall(pattern, output)))


def sanitizer_environment() -> dict[str, str]:
    """For Python, which is not built with ASan and does not free everything at exit."""
    runtimes = [subprocess.check_output(["c++", f"-print-file-name={name}"], text=True).strip()
                for name in ("libasan.so", "libstdc++.so")]
    return {"LD_PRELOAD": " ".join(runtimes), "ASAN_OPTIONS": "detect_leaks=0"}


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev test")
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--sanitized", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("-k", default="", metavar="WORD", help="only scripts and scenarios so named")
    arguments = parser.parse_args()
    programs = arguments.build / "sql-tests"
    environment = os.environ | {"LEGACY_BUILD": str(arguments.build.resolve())}
    scripts = [str(path) for path in sorted(Path("sql-tests/scripts").glob("*.test"))
               if arguments.k in path.stem]
    runner = [str(programs / "runner"), str(arguments.build / "legacy.so"), "fixtures", *scripts]

    # Each stage: its command, and where its output has the two counts.
    stages = [([str(programs / "unit_tests"), "--no-intro"],
               r"cases: .*?(\d+) passed", r"cases: .*?(\d+) failed")] * (not arguments.k)
    stages += [(command, r"(\d+) passed", r"(\d+) failed")
               for command in (runner, runner + ["--no-mmap"]) if scripts]
    passed = failed = 0
    for command, passes, failures in stages:
        output, succeeded = run(command, environment)
        passed += count(passes, output)
        failed += max(count(failures, output), not succeeded)

    def run_scenarios(path: Path) -> tuple[str, bool]:
        return run([sys.executable, "-m", "unittest", f"scenarios.{path.stem}", "-k", f"*{arguments.k}*"],
                   environment | (sanitizer_environment() if arguments.sanitized else {}))

    skipped = 0
    modules = sorted(Path("sql-tests/scenarios").glob("test_*.py"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for output, succeeded in pool.map(run_scenarios, modules):
            bad, left_out = count(r"\b(?:failures|errors)=(\d+)", output), count(r"\bskipped=(\d+)", output)
            passed += max(count(r"Ran (\d+) test", output) - bad - left_out, 0)
            failed += max(bad, not succeeded and "Ran 0 tests" not in output)
            skipped += left_out
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return 0 if passed and not failed else 1


sys.exit(main())
