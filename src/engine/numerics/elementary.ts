// The last bit of Math.exp and its kin differs between versions of V8. These give the same bytes everywhere.
import { kernels } from './kernels'

export const exp = (x: number): number => kernels().exp(x)
export const expm1 = (x: number): number => kernels().expm1(x)
export const log = (x: number): number => kernels().log(x)
export const sin = (x: number): number => kernels().sin(x)
export const cos = (x: number): number => kernels().cos(x)
export const tanh = (x: number): number => kernels().tanh(x)
export const asin = (x: number): number => kernels().asin(x)
export const atan2 = (y: number, x: number): number => kernels().atan2(y, x)

export function hypot(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y))
  const ratio = Math.min(Math.abs(x), Math.abs(y)) / larger
  return larger === 0 ? 0 : larger * Math.sqrt(1 + ratio * ratio)
}
