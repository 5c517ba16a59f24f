import { remembered } from '../../engine/remembered'
import type { Line } from '../figure'

/** The upper and the lower edge of a line that has a radius, or else the line itself. */
export function edgesOf(line: Line): Line[] {
  const { y: centre, radius } = line
  if (!radius) return [line]
  return [1, -1].map((side) => {
    const y = remembered(radius, `edge ${side}`, [centre], () => {
      const edge = new Float64Array(centre.length)
      for (let i = 0; i < edge.length; i++) edge[i] = centre[i] + side * radius[i]
      return edge
    })
    return { ...line, y, radius: undefined }
  })
}

/** A theory's errors are a band about each of its edges. That is drawn as an envelope is, but without rims. */
export function bandsOf(line: Line): Line[] {
  const { error, style } = line
  return error && !style.symbol && !line.winding
    ? edgesOf(line).map((edge) => ({ ...edge, radius: error, error: undefined }))
    : []
}
