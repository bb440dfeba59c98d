"""The time and peak memory of a whole `peatdash` command, start-up included. Needs Linux."""

import os
import subprocess
import sys
import time


def measure(name: str, *words: object) -> None:
    started, quiet = time.perf_counter(), subprocess.DEVNULL
    command = [sys.executable, "-m", "peatdash", *map(str, words)]
    process = subprocess.Popen(command, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    print(f"{name}: {time.perf_counter() - started:.1f} s, {usage.ru_maxrss / 1024:,.0f} MB")
