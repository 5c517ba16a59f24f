import { initialCorrelations, type Point } from '../../experiment/point'
import { cos, exp, expm1, hypot, sin } from '../../numerics/elementary'
import { amplitudeOf } from '../oscillator'
import { slowMode } from '../slow-mode'
import { fixedTheta, needsCriticalPoint, needsSmallStart, type ClosedForm, type Theory } from '../theory'

/** e^(−δt) cos Ωt and e^(−δt) sin(Ωt)/Ω with Ω² = 1 − δ², continued through critical damping. */
function dampedPair(delta: number, t: number): [even: number, odd: number] {
  const omega = Math.sqrt(Math.abs((1 - delta) * (1 + delta)))
  if (delta === 1) return [exp(-t), t * exp(-t)]
  if (delta < 1) return [exp(-delta * t) * cos(omega * t), (exp(-delta * t) * sin(omega * t)) / omega]
  const slow = exp(-t / (delta + omega))
  const fast = expm1(-2 * omega * t)
  return [slow * (1 + fast / 2), (-slow * fast) / (2 * omega)]
}

const slowStart = (point: Point) => initialCorrelations(point, 1)[0] + 2 * point.delta * point.v0

/** (b.10)–(b.11e) at any δ: x = K + u and C₁ = K − 2δu̇, where K is the slow mode and ü + 2δu̇ + u = 0. */
export const composite: Theory = {
  caveats: (point) => [
    needsCriticalPoint(point),
    needsSmallStart(Math.max(Math.abs(slowStart(point)), hypot(point.x0 - slowStart(point), point.v0))),
  ],
  at(point): ClosedForm {
    const { delta, x0, v0 } = point
    const k0 = slowStart(point)
    const u0 = x0 - k0
    function parts(t: number): { k: number; x: number; v: number } {
      const k = slowMode(fixedTheta(point), k0, delta * t)
      const [even, odd] = dampedPair(delta, t)
      return { k, x: k + u0 * even + (v0 + delta * u0) * odd, v: v0 * even - (u0 + delta * v0) * odd }
    }
    return {
      at({ t, theta, force }) {
        const { k, x, v } = parts(t)
        const c1 = k - 2 * delta * v
        return { x, v, c1, amplitude: amplitudeOf(x, v, { t, theta, force, c1 }) }
      },
      // K is monotonic, and friction never lets u̇² exceed the u² + u̇² of an earlier time.
      boundC1(from, to) {
        const { k, x, v } = parts(from)
        return Math.max(Math.abs(k), Math.abs(parts(to).k)) + 2 * delta * hypot(x - k, v)
      },
      period: delta < 1 ? (2 * Math.PI) / Math.sqrt(1 - delta * delta) : Infinity,
    }
  },
}
