"""Timing, heap sampling and the record of results."""
import ctypes
import sqlite3
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Action = Callable[[], object]


@dataclass(frozen=True)
class Result:
    name: str
    ours: float
    baseline_name: str
    baseline: float
    unit: str = "ms"
    charted: bool = False

    @property
    def ratio(self) -> float:
        return self.ours / self.baseline


def best_times(actions: Sequence[Action], rounds: int = 9,
               before_each: Action = lambda: None) -> list[float]:
    """Milliseconds. The actions take turns, so that a slow spell of the machine hits them all."""
    best = [float("inf")] * len(actions)
    for _ in range(rounds):
        for index, action in enumerate(actions):
            before_each()
            start = time.perf_counter()
            action()
            best[index] = min(best[index], (time.perf_counter() - start) * 1000)
    return best


class HeapInfo(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in
                "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost".split()]


def peak_heap(action: Action) -> float:
    """Kilobytes that glibc's malloc had handed out, at most, beyond those before the action."""
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = HeapInfo
    done, peak = threading.Event(), 0

    def in_use() -> int:
        info = mallinfo()
        return int(info.uordblks + info.hblkhd)

    def sample() -> None:
        nonlocal peak
        while not done.wait(0.0005):
            peak = max(peak, in_use())

    sampler = threading.Thread(target=sample)
    sampler.start()
    before = in_use()
    action()
    done.set()
    sampler.join()
    return (max(peak, in_use()) - before) / 1000


def connect(library: Path, database: Path | str = ":memory:") -> sqlite3.Connection:
    db = sqlite3.connect(database, isolation_level=None)
    db.enable_load_extension(True)
    db.load_extension(str(library))
    return db


def query(db: sqlite3.Connection, sql: str) -> Callable[[], list[tuple[object, ...]]]:
    return lambda: db.execute(sql).fetchall()


def command(*words: str | Path) -> Action:
    return lambda: subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
