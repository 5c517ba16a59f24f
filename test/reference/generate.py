"""Writes the reference tables beside this file. Needs NumPy, SciPy and a C compiler."""
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

import modes
import theory

HERE = Path(__file__).parent

DETERMINISTIC = [  # methods, theta, delta, initial state, end
    (["macroscopic", "averaged", "critical", "composite"], 0.98, 0.1, {"x0": 0.1, "v0": 0.1, "correlations": [0.2]}, 400),
    (["macroscopic", "composite"], 0.98, 1, {"x0": 0.1, "v0": 0.1, "correlations": [0.2]}, 10),
    (["macroscopic", "composite"], 1.05, 3, {"x0": 0.1, "v0": -0.02, "r": 0.15}, 20),
    (["macroscopic", "averaged", "critical"], 1, 0.05, {"x0": 0.05, "v0": -0.1, "r": -0.1}, 200),
    (["macroscopic", "averaged", "low-temperature"], 0.37, 0.05, {"x0": 0.5, "v0": 0.1, "correlations": [1]}, 400),
    (["macroscopic", "averaged", "low-temperature"], 0.1, 0.01, {"x0": 0.5, "v0": 0.1, "r": 0.1}, 400),
    (["macroscopic", "averaged", "low-temperature"], 0.1, 0.01, {"x0": -0.5, "v0": -0.1, "r": -0.9}, 400),
    (["macroscopic", "averaged"], 0.37, 0.1, {"x0": 0.25, "v0": 0, "r": 0.2}, 5000),
    (["macroscopic", "averaged"], 0.37, 0.01, {"x0": 2, "v0": 0, "r": 0}, 800),
    (["macroscopic", "fast-spin"], 0.9, 40, {"x0": 0.3, "v0": 0, "r": 0.32}, 30),
]

STOCHASTIC = [  # theta, delta, x0, v0, r, spins, trajectories, end
    (0.5, 0.5, 0.8, 0, 0, 16, 400_000, 20),
    (0.9, 0.1, 0.1, 0.3, -0.4, 7, 1_000_000, 40),
    (0.2, 2, -0.5, 0.5, 0.5, 200, 40_000, 10),
    (0.37, 0.1, 0.25, 0, 0.2, 2000, 10_000, 100),
]

FLUCTUATIONS = [  # name, theta, delta, x0, v0, r, end, spins, forces
    ("near the critical point", 0.98, 0.1, 0.5, 0, 0.5, 200, 10**6),
    ("where the shift of the mean shows", 0.8, 1, 0.3, 0, 0.3, 20, 2 * 10**5),
    ("in a quench", 0.37, 0.1, 0.25, 0, 0.2, 200, 10**15),
    ("at the start of that quench", 0.37, 0.1, 0.25, 0, 0.2, 0.2, 10**15),
    ("in the well at x < 0, on an odd ring", 0.5, 0.3, -0.6, 0.1, -0.5, 60, 10**9 + 1),
    ("past the unstable point, as in Figure 9", 0.37, 0.01, 2, 0, 0, 700, 10**15),
    ("for a cold chain swung through zero", 0.1, 0.1, 2, 0, 0, 60, 10**12),
    ("from a chain with no walls", 0.6, 0.3, 1, 0, 1, 100, 10**15),
    ("for fast spins", 0.98, 10, 0.5, 0.1, 0, 10, 10**8),
    ("through a schedule", [[0, 1.5], [40, 0.3], [60, 0.3], [62, 1.2]], 0.5, 0.3, 0, 0.3, 80, 10**13),
    ("through a loop of the force", 0.7, 0.5, 0.5, 0, 0.8, 80, 10**9, {"force": [[0, 0], [20, -0.5], [60, 0.5]]}),
    ("driven at resonance", 0.8, 0.2, 0.7, 0, 0.7, 60, 10**14, {"force": 0.05, "drive_amplitude": 0.02}),
    ("driven fast, from rest at zero", 1.2, 2, 0, 0, 0, 20, 10**7, {"drive_amplitude": 0.8, "drive_frequency": 3.5}),
]

# For the linear noise theory alone: rings so short that the shift is large, and runs too slow to simulate in a test.
LINEAR_NOISE = [
    ("on a short ring", 0.8, 1, 0.3, 0, 0.3, 30, 1000),
    ("for stiff spins", 0.9, 300, 0.3, 0.1, 0, 10, 10**4),
    ("for a cold chain that coarsens", 0.15, 1, 0.6, 0, 0.5, 300, 10**5),
    ("through jumps", [[0, 1.4], [10.5, 1.4], [10.5, 0.6]], 0.4, 0.2, 0, 0.2, 40, 10**4, {"force": [[0, 0.1], [25, 0.1], [25, -0.05]]}),
    ("from rest on the barrier", 0.6, 0.3, 0, 0, 0, 20, 10**8),
]


def fluctuations(cases, groups):
    for name, theta, delta, x0, v0, r, end, spins, *forces in cases:
        model, initial = {"theta": theta, "delta": delta, **dict(*forces)}, {"x0": x0, "v0": v0, "r": r}
        solved = modes.fluctuations(model, initial, spins, np.linspace(0, end, 11), groups=groups)
        spec = {"model": model, "initial": initial, "time": {"end": end, "samples": 11}, "stochastic": {"spins": spins}}
        yield {"name": name, "spec": spec, "expected": {k: [float(f"{x:.13g}") for x in v] for k, v in solved.items()}}


def deterministic():
    for methods, theta, delta, initial, end in DETERMINISTIC:
        t = np.linspace(0, end, 11)
        spec = {"methods": methods, "model": {"theta": theta, "delta": delta}, "initial": initial, "time": {"end": end, "samples": 11}}
        solved = {method: theory.METHODS[method](theta, delta, initial, t) for method in methods}
        yield {"spec": spec, "expected": {m: {k: [float(f"{x:.11g}") for x in v] for k, v in s.items()} for m, s in solved.items()}}


def stochastic(baseline):
    for theta, delta, x0, v0, r, spins, trajectories, end in STOCHASTIC:
        arguments = map(str, (theta, delta, x0, v0, r, spins, trajectories, end, 11, 1))
        head, *rows = subprocess.run([baseline, "textbook", *arguments], capture_output=True, text=True, check=True).stdout.split()
        spec = {"methods": ["stochastic"], "model": {"theta": theta, "delta": delta}, "initial": {"x0": x0, "v0": v0, "r": r},
                "time": {"end": end, "samples": 11}, "stochastic": {"spins": spins, "trajectories": trajectories}}
        yield {"spec": spec, "expected": dict(zip(head.split(","), np.loadtxt(rows, delimiter=",").T.tolist()))}


def equilibrium():
    for theta, spins in [(0.37, 8), (0.8, 9), (0.98, 1000), (0.995, 10**6), (1, 10**4), (1.5, 64)]:
        yield {"theta": theta, "spins": spins, "rest_position": theory.rest_position(theta), **theory.ring_equilibrium(theta, spins)}


def free_energy():
    for theta, spins, force in [(0.37, 8, 0.1), (0.8, 9, -0.05), (0.6, 10001, -2e-5), (1, 10**5, 1e-4), (0.9, 10**6, 0.3), (1.5, 10**6, -1e-3)]:
        yield {"theta": theta, "spins": spins, "force": force, "free_energy": modes.free_energy(theta, force, spins)}


def susceptibility():
    for theta, delta, rest, omega in [(1.5, 0.1, 0, 1), (1, 1, 0, 0.05), (0.8, 0.3, 0.7104, 0.9), (0.5, 5, -1.2, 3), (1.2, 0.01, 0.4, 1.01)]:
        chi = modes.susceptibility(theta, delta, rest, omega)
        yield {"theta": theta, "delta": delta, "rest": rest, "omega": omega, "chi": [chi.real, chi.imag]}


def write(name, cases):
    (HERE / name).write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cc", "-O3", HERE.parent.parent / "bench" / "baseline.c", "-lm", "-o", f"{folder}/baseline"], check=True)
        write("stochastic.json", stochastic(f"{folder}/baseline"))
    write("deterministic.json", deterministic())
    write("equilibrium.json", equilibrium())
    write("free-energy.json", free_energy())
    write("susceptibility.json", susceptibility())
    write("fluctuations.json", fluctuations(FLUCTUATIONS, 64))
    write("linear-noise.json", fluctuations(LINEAR_NOISE, 128))
