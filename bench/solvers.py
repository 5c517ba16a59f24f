"""Times SciPy's DOP853 on the case that solvers.mjs gives as JSON, with the equations of the reference tables."""
import json
import sys
import time
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent.parent / "test" / "reference"))
import theory


def solve(rhs, y0, t):
    return solve_ivp(rhs, (0, t[-1]), y0, t_eval=t, method="DOP853", rtol=1e-9, atol=1e-11).y


theory.solve = solve
case = json.load(sys.stdin)
model, span = case["spec"]["model"], case["spec"]["time"]
t = np.linspace(0, span["end"], span["samples"])
times = []
while sum(times) < 1:
    start = time.perf_counter()
    x = theory.METHODS[case["method"]](model["theta"], model["delta"], case["spec"]["initial"], t, **case["scipy"])["x"]
    times.append(time.perf_counter() - start)
json.dump({"seconds": min(times), "x": x.tolist()}, sys.stdout)
