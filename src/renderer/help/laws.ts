import type { LawName } from '../../engine/laws/laws'
import type { Block } from './topics'

const tex = String.raw

/** What Help says under each law's name. */
export const LAW_BLOCKS: Record<LawName, Block[]> = {
  rest: [
    tex`Where the oscillator settles at long times, as $N \to \infty$. There $C_n = x^n$.`,
    { equation: tex`x = \tanh \frac{x}{\theta}` },
  ],
  'critical-rest': [
    tex`The rest position just below $\theta = 1$.`,
    { equation: tex`x = \pm\sqrt{3(1 - \theta)}` },
  ],
  'critical-relaxation': [
    tex`How $x$ and $C_1$ come to rest below, at and above $\theta = 1$, from the paper’s Result 2.`,
    {
      equation: tex`x - x_\text{rest} \propto e^{-4(1 - \theta)\tau}, \qquad x \simeq \pm\sqrt{\frac{3}{4\tau}}, \qquad x \propto e^{-2(\theta - 1)\tau}`,
    },
  ],
  'critical-decay': [
    tex`The amplitude near $\theta = 1$ at small $\delta$, from Result 2. Its rate per unit $t$ is $\delta$.`,
    { equation: tex`R = R(0)\, e^{-\tau}` },
  ],
  'zero-temperature': [
    tex`While a cold oscillator keeps to $x > 0$, $\gamma = 1$ and the chain orders on its own. Here $I_n$ is the modified Bessel function at $2\tau$. For $x < 0$, replace $C_n$ by $(-1)^n C_n$.`,
    {
      equation: tex`C_n(\tau) = 1 - e^{-2\tau} \sum_{j \ge 1} \bigl[ 1 - C_j(0) \bigr] \bigl( I_{n-j} - I_{n+j} \bigr)`,
    },
  ],
  'zero-temperature-tail': [
    tex`The late form of that solution, as domains grow. A chain that starts ordered but for its first few $C_j$ has a tail in $\tau^{-3/2}$ instead.`,
    { equation: tex`C_n \simeq 1 - \frac{n}{\sqrt{\pi\tau}}` },
  ],
  'well-decay': [
    tex`A small oscillation about the rest position $x$, at small $\delta$. It is Result 1 for small $R$.`,
    {
      equation: tex`R \propto \exp\!\left[ -\frac{1 + x^2}{\theta \cosh^2(2x/\theta)}\, \tau \right]`,
    },
  ],
  'cold-decay': [
    tex`The same at low $\theta$, once the chain has ordered and $x = \pm 1$. It gives only a rate, so its curve is laid on the later half of the computed amplitude.`,
    { equation: tex`R \propto \exp\!\left( -\frac{8}{\theta}\, e^{-4/\theta}\, \tau \right)` },
  ],
  'random-decay': [
    tex`A small oscillation, $R \ll \theta$, among random spins at small $\delta$. Its rate per unit $t$ is $\delta/\theta$.`,
    { equation: tex`R \propto e^{-\tau/\theta}` },
  ],
  'linear-decay': [
    tex`A large oscillation, $R \gg \theta$, among random spins at small $\delta$, from Result 3.`,
    { equation: tex`R = R(0) - \frac{2\tau}{\pi}` },
  ],
  collapse: [
    tex`When the linear decay would reach $R = 0$. The paper calls it $t_0$.`,
    { equation: tex`t_0 = \frac{\pi R(0)}{2\delta}` },
  ],
  'clamped-chain': [
    tex`With $x$ clamped, $\gamma$ is constant and the spins are Glauber’s chain. The filled share $u_q$ of each mode, $q = (2m + 1)\pi/N$, relaxes on its own. This is exact on a ring of any size.`,
    {
      equation: tex`C_n = 1 - \frac{4}{N} \sum_q u_q \frac{\sin nq}{\sin q}, \qquad u_q(\tau) - u_q(\infty) \propto e^{-2(1 - \gamma \cos q)\tau}`,
    },
  ],
  susceptibility: [
    tex`The response of $x$ to a small force $e^{i\Omega t}$ about a rest position, as $N \to \infty$. The gain is $|\chi|$ and the phase is $\arg\chi$. Here $s = i\Omega/\delta$, $m = \tanh(x/\theta)$ and $\rho = \sqrt{(1 + s/2)^2 - \gamma^2}$.`,
    {
      equation: tex`\frac{1}{\chi} = 1 - \Omega^2 - \frac{2(1 - \gamma^2)}{\theta s} \left( 1 + m^2 - \frac{2}{1 + s/2 + \rho} \right)`,
    },
  ],
  'cooling-delay': [
    tex`Cooled slowly through $\theta = 1$, a ring orders late, because $x = 0$ is at first only weakly unstable. This is the median time from $\theta = 1$ until noise has grown to a small threshold $c$.`,
    {
      equation: tex`t = \sqrt{\frac{L}{\delta |\dot\theta|}}, \qquad L = \ln \frac{c}{0.674\, \sigma}, \qquad \sigma^2 = \frac{4\delta}{N} \sqrt{\frac{\pi}{2\delta |\dot\theta|}}`,
    },
  ],
  instability: [
    tex`Below $\theta = 1$ a small departure from $x = 0$ grows as $e^{\lambda t}$. Fluctuations start at about $1/\sqrt N$, so the time to escape grows as $(\ln N)/2\lambda$.`,
    {
      equation: tex`(\lambda^2 + 1)(\lambda + 2\delta) = \frac{2\delta}{\theta}, \qquad \lambda \simeq 2\delta \left( \frac1\theta - 1 \right) \text{ for small } \delta`,
    },
  ],
  'exact-ring': [
    tex`The equilibrium of a ring of $N$ spins, from the weight of each even number $k$ of walls. Given $C_1 = 1 - 2k/N$, $x$ is normal about $C_1 + f$, with the variance $\theta/N$.`,
    { equation: tex`P(k) \propto \binom{N}{k} \exp \frac{N (C_1 + f)^2}{2\theta}` },
  ],
  'eyring-kramers': [
    tex`The rate of leaving a well over a high barrier $\Delta V$, where $\lambda$ is the rate at which $x$ leaves the barrier’s top.`,
    {
      equation: tex`\frac{\lambda}{2\pi} \sqrt{\frac{V''_\text{well}}{|V''_\text{top}|}}\, e^{-N \Delta V/\theta}`,
    },
  ],
}
