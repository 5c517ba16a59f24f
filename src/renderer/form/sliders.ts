import type { FieldInfo } from '../../engine/experiment/field'

type Slider = NonNullable<FieldInfo['slider']>

export function positionOf({ log }: Slider, value: number): number {
  return log ? Math.log10(value) : value
}

export function valueAt({ log }: Slider, position: number): number {
  return log ? Number((10 ** position).toPrecision(2)) : position
}
