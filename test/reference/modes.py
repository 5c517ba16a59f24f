"""The ring as independent two-level modes, and the theories that follow from it (see docs/algorithms.md).

Run this file to check the identity against the spins' own master equation."""
import itertools

import numpy as np
from scipy import integrate, linalg, optimize, special


def wavenumbers(spins):
    return (2 * np.arange(spins // 2) + 1) * np.pi / spins


def occupation(r, cosine):
    full = (1 - r) ** 2 * (1 + cosine)
    return full / (full + (1 + r) ** 2 * (1 - cosine))


def schedule(value):
    """A number, or [t, value] points with straight lines between them, as a function of t."""
    return (lambda _: value) if np.isscalar(value) else (lambda t: np.interp(t, *np.transpose(value)))


def fluctuations(model, initial, spins, t, groups=64):
    """The macroscopic mean, its 1/N shift, and the spreads of x, v and C1, from a sharp x0 and v0."""
    theta, force, delta = schedule(model["theta"]), schedule(model.get("force", 0)), model["delta"]
    c, size = np.cos(wavenumbers(2 * groups)), groups + 2
    to_c1 = np.concatenate(([0, 0], np.full(groups, -2 / groups)))

    def rhs(now, state):
        y, shift, covariance = state[:size], state[size : 2 * size], state[2 * size :].reshape(size, size)
        u, gamma = y[2:], np.tanh(2 * y[0] / theta(now))
        slope = 2 / theta(now) * (1 - gamma**2)
        up, down = delta * (1 - gamma) * (1 + c) * (1 - u), delta * (1 + gamma) * (1 - c) * u
        by_gamma = delta * (2 * c * u - 1 - c)
        jacobian = np.diag(np.concatenate(([0, 0], -2 * delta * (1 - gamma * c))))
        jacobian[0, 1], jacobian[1], jacobian[1, 0], jacobian[2:, 0] = 1, to_c1, -1, slope * by_gamma
        bend = -2 * gamma * slope / theta(now) * by_gamma * covariance[0, 0] + 2 * delta * c * slope * covariance[0, 2:]
        push = force(now) + model.get("drive_amplitude", 0) * np.sin(model.get("drive_frequency", 1) * now)
        spread = jacobian @ covariance
        noise = np.diag(np.concatenate(([0, 0], 2 * groups * (up + down))))
        return np.concatenate(([y[1], 1 + to_c1 @ y + push - y[0]], up - down,
                               jacobian @ shift + np.concatenate(([0, 0], bend)), (spread + spread.T + noise).ravel()))

    u = occupation(initial["r"], c)
    first = np.diag(np.concatenate(([0, 0], 2 * groups * u * (1 - u))))
    start = np.concatenate(([initial["x0"], initial["v0"]], u, np.zeros(size), first.ravel()))
    out = integrate.solve_ivp(rhs, (0, t[-1]), start, t_eval=t, method="DOP853", rtol=1e-11, atol=1e-13)
    assert out.success, out.message
    y, shift, covariance = out.y[:size], out.y[size : 2 * size] / spins, out.y[2 * size :].reshape(size, size, -1) / spins
    return {"x_macroscopic": y[0], "x": y[0] + shift[0], "c1": 1 + to_c1 @ (y + shift), "x_sd": np.sqrt(covariance[0, 0]),
            "v_sd": np.sqrt(covariance[1, 1]), "c1_sd": np.sqrt(np.einsum("i,ijt,j->t", to_c1, covariance, to_c1))}


def susceptibility(theta, delta, rest, omega):
    """The response of x to a force exp(i omega t), about the rest position."""
    m, s = np.tanh(rest / theta), 1j * omega / delta
    gamma, half = 2 * m / (1 + m * m), 1 + s / 2
    ratio = 2 / (1 + m * m) / (half + np.sqrt(half - gamma) * np.sqrt(half + gamma))
    return 1 / (1 - omega**2 - 2 / theta * (1 - gamma**2) * (1 + m * m) * (1 - ratio) / s)


def spectrum(theta, delta, rest, spins, omega):
    """One-sided in angular frequency: its integral over omega > 0 is the variance of x."""
    return -2 * theta / (np.pi * spins * omega) * susceptibility(theta, delta, rest, omega).imag


def free_energy(theta, force, spins):
    """For each spin, on the finite ring, up to a term that does not depend on the force."""
    walls = np.arange(0, spins + 1, 2)
    ways = special.gammaln(spins + 1) - special.gammaln(walls + 1) - special.gammaln(spins - walls + 1)
    return -theta / spins * special.logsumexp(ways + spins * (1 - 2 * walls / spins + force) ** 2 / (2 * theta))


def switching_rate(theta, delta, spins):
    """The Eyring-Kramers rate from one well to the other, with no force, for a high barrier."""
    rest = optimize.brentq(lambda x: x - np.tanh(x / theta), 1e-9, 1)
    growth = optimize.brentq(lambda s: (s * s + 1) * (s + 2 * delta) - 2 * delta / theta, 0, 1 / theta)
    barrier = theta * np.log(np.cosh(rest / theta)) - rest**2 / 2
    return growth / (2 * np.pi) * np.sqrt((1 - (1 - rest**2) / theta) / (1 / theta - 1)) * np.exp(-spins * barrier / theta)


def kramers(theta, delta, force, spins):
    """ln of the Eyring-Kramers rates of leaving the positive well and the negative one, under a constant force."""
    edge = theta * np.arctanh(np.sqrt(1 - theta))
    top, *wells = (optimize.brentq(lambda x: x - force - np.tanh(x / theta), *ends, xtol=1e-15)
                   for ends in ((-edge, edge), (edge, 3), (-3, -edge)))
    growth = optimize.brentq(lambda s: (1 / susceptibility(theta, delta, top, -1j * s)).real, 1e-6 * delta, 1 / theta)

    def potential(x):
        return x * x / 2 - force * x - theta * np.log(np.cosh(x / theta))

    def curvature(x):
        return 1 - 1 / (theta * np.cosh(x / theta) ** 2)

    return [np.log(growth / (2 * np.pi) * np.sqrt(-curvature(x) / curvature(top))) - spins * (potential(top) - potential(x)) / theta
            for x in wells]


def evolve(states, pairs, moves, weights, legs):
    """Runs a master equation whose gamma depends on the count, and reweights by the count after each leg."""
    place = {state: i for i, state in enumerate(states)}
    for gammas, span, bias in legs:
        generator = np.zeros((len(states), len(states)))
        for i, state in enumerate(states):
            for flipped, rate in moves(state, gammas[pairs[i]]):
                generator[place[tuple(bit ^ (j in flipped) for j, bit in enumerate(state))], i] += rate
                generator[i, i] -= rate
        weights = bias[pairs] * (linalg.expm(span * generator) @ weights)
    return weights


def identity_gap(spins, r, legs):
    """The largest difference between spins and modes, in the law of the wall count and in every mean Cn."""
    rings = [s for s in itertools.product((0, 1), repeat=spins) if sum(s) % 2 == 0]
    walls = np.sum(rings, axis=1)
    start = (1 - r) ** walls * (1 + r) ** (spins - walls)
    p = evolve(rings, walls // 2, lambda s, g: [({i, (i + 1) % spins}, (1 + g * (s[i] + s[(i + 1) % spins] - 1)) / 2) for i in range(spins)],
               start / start.sum(), legs)
    sigma = np.cumprod(1 - 2 * np.array(rings), axis=1)

    q = wavenumbers(spins)
    levels = list(itertools.product((0, 1), repeat=len(q)))
    filled, c = np.array(levels), np.cos(q)
    w = evolve(levels, filled.sum(1), lambda s, g: [({m}, (1 + g) * (1 - c[m]) if s[m] else (1 - g) * (1 + c[m])) for m in range(len(q))],
               np.where(filled, occupation(r, c), 1 - occupation(r, c)).prod(1), legs)

    means = [(sigma * np.roll(sigma, n, 1)).mean(1) @ p - (1 - 4 / spins * filled @ (np.sin(n * q) / np.sin(q))) @ w for n in range(1, spins)]
    return max(np.abs(np.bincount(walls // 2, p) - np.bincount(filled.sum(1), w)).max(), np.abs(means).max())


if __name__ == "__main__":
    random = np.random.default_rng(1)
    for n in range(3, 11):
        protocol = [(random.uniform(-1, 1, n // 2 + 1), random.uniform(0.1, 1), random.uniform(0.5, 1.5, n // 2 + 1)) for _ in range(4)]
        gap = identity_gap(n, random.uniform(-0.9, 0.9), protocol)
        print(f"N = {n}: {gap:.1e}")
        assert gap < 1e-13
