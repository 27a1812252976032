"""What the Python peers share. src/contestants/protocol.ts describes the protocol."""

import json
import os
import sys
import time

import numpy as np

trial = dict(argument.split("=", 1) for argument in sys.argv[1:])
rows, cols = int(trial["rows"]), int(trial["cols"])
steps, rtol = int(trial["steps"]), float(trial["rtol"])


def path(name):
    return os.path.join(trial["folder"], name)


def load(name, dtype=np.float64):
    return np.memmap(path(name), dtype=dtype, mode="r")


def repeat(call, agree=lambda seconds: seconds):
    """Times the call often enough. Ranks `agree` on each time, so that they stop together."""
    seconds, budget, calls = [], float(trial["budget"]), int(trial["calls"])
    total = 0
    while True:
        start = time.perf_counter()
        result = call()
        seconds.append(agree(time.perf_counter() - start))
        total += seconds[-1]
        enough = total >= (budget if len(seconds) > 3 else 3 * budget)
        if len(seconds) == calls or (not calls and enough):
            return seconds, result


def peak_bytes():
    with open("/proc/self/status") as status:
        return next(1024 * int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def finish(answer, **figures):
    np.asarray(answer, dtype=np.float64).tofile(path("answer"))
    print(json.dumps({"peakBytes": peak_bytes(), **figures}))
