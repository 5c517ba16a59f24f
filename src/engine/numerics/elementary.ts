// The last bit of Math.exp and its kin differs between versions of V8. These give the same bytes everywhere.
import { routines } from './routines'

export const exp = (x: number): number => routines().exp(x)
export const expm1 = (x: number): number => routines().expm1(x)
export const log = (x: number): number => routines().log(x)
export const log1p = (x: number): number => routines().log1p(x)
export const pow = (x: number, y: number): number => routines().pow(x, y)
export const sin = (x: number): number => routines().sin(x)
export const cos = (x: number): number => routines().cos(x)
export const tanh = (x: number): number => routines().tanh(x)
export const asin = (x: number): number => routines().asin(x)
export const atan2 = (y: number, x: number): number => routines().atan2(y, x)

export function hypot(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y))
  const ratio = Math.min(Math.abs(x), Math.abs(y)) / larger
  return larger === 0 ? 0 : larger * Math.sqrt(1 + ratio * ratio)
}
