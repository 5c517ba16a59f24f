"""Times the reference program's linear noise theory on the case that linear-noise.mjs gives as JSON."""
import json
import sys
import time
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent.parent / "test" / "reference"))
import modes

spec = json.load(sys.stdin)
t = np.linspace(0, spec["time"]["end"], spec["time"]["samples"])


def solve(groups):
    start = time.process_time()
    solved = modes.fluctuations(spec["model"], spec["initial"], spec["stochastic"]["spins"], t, groups)
    return {"groups": groups, "seconds": time.process_time() - start, **{k: v.tolist() for k, v in solved.items()}}


def agrees(a, b):
    return np.allclose(a["x"], b["x"], 0, 1e-6) and np.allclose(a["x_sd"], b["x_sd"], 1e-4, 0)


usual = solve(64)
fewest = next(one for one in map(solve, (4, 8, 12, 16, 24, 32, 48, 64)) if agrees(one, usual))
json.dump({"usual": usual, "fewest": fewest}, sys.stdout)
