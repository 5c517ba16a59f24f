export interface Slider {
  min: number
  max: number
  step: number
  /** The slider moves through the value's logarithm. */
  log?: boolean
}

/** The ranges worth dragging through. Any value that the schema allows can still be typed. */
export const SLIDERS: Record<string, Slider | undefined> = {
  'model.theta': { min: 0.01, max: 1.5, step: 0.005 },
  'model.delta': { min: -3, max: 1, step: 0.05, log: true },
  'initial.x0': { min: -2, max: 2, step: 0.01 },
  'initial.v0': { min: -1, max: 1, step: 0.01 },
  'initial.r': { min: -1, max: 1, step: 0.01 },
}

export function positionOf({ log }: Slider, value: number): number {
  return log ? Math.log10(value) : value
}

export function valueAt({ log }: Slider, position: number): number {
  return log ? Number((10 ** position).toPrecision(2)) : position
}
