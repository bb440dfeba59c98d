"""The time and peak memory of a whole `peatdash` command, start-up included. Needs Linux."""

import os
import subprocess
import sys
import time


def measure(name: str, *words: object) -> None:
    command = [sys.executable, "-m", "peatdash", *map(str, words)]
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    print(f"{name}: {time.perf_counter() - started:.1f} s, {usage.ru_maxrss / 1024:,.0f} MB")
