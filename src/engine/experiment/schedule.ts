/** A constant θ, or [t, θ] points: linear between, held outside, with the same t twice for a jump. */
export type Temperature = number | [t: number, theta: number][]

/** A stretch of time over which θ is linear. */
export interface Leg {
  from: number
  to: number
  thetaFrom: number
  thetaTo: number
}

/** The index of the first knot later than t. */
function knotAfter(knots: [number, number][], t: number): number {
  let low = 0
  for (let high = knots.length; low < high;) {
    const middle = (low + high) >> 1
    if (knots[middle][0] <= t) low = middle + 1
    else high = middle
  }
  return low
}

function interpolate(knots: [number, number][], next: number, t: number): number {
  if (next === 0) return knots[0][1]
  const [t0, theta0] = knots[next - 1]
  if (next === knots.length) return theta0
  const [t1, theta1] = knots[next]
  return theta0 + (theta1 - theta0) * ((t - t0) / (t1 - t0))
}

/** At a jump, this is the value after it. */
export function thetaAt(theta: Temperature, t: number): number {
  return typeof theta === 'number' ? theta : interpolate(theta, knotAfter(theta, t), t)
}

/** The leg that starts at `from` and ends at the next knot or at `limit`, whichever is first. */
export function legFrom(theta: Temperature, from: number, limit: number): Leg {
  if (typeof theta === 'number') return { from, to: limit, thetaFrom: theta, thetaTo: theta }
  const next = knotAfter(theta, from)
  const to = next < theta.length ? Math.min(limit, theta[next][0]) : limit
  return { from, to, thetaFrom: interpolate(theta, next, from), thetaTo: interpolate(theta, next, to) }
}

export function thetaRange(theta: Temperature): { lowest: number; highest: number } {
  const values = typeof theta === 'number' ? [theta] : theta.map(([, value]) => value)
  return { lowest: Math.min(...values), highest: Math.max(...values) }
}
