// Numbers as they stand in print.
import { rounded } from './rounding'

export const PLAIN = '0123456789−n'
export const SUPER = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ'

export function powerOfTen(exponent: number): string {
  return `10${[...minus(String(exponent))].map((digit) => SUPER[PLAIN.indexOf(digit)]).join('')}`
}

function minus(text: string): string {
  return text.replace('-', '−')
}

/** A number to at most `digits` figures, as in print: 0.243, −4.93×10⁻⁵, 10⁶. A dash if it is not finite. */
export function printNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–'
  if (value === 0) return '0'
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split('e')
    .map(Number)
  if (exponent >= -3 && exponent < 5) return minus(String(rounded(value, digits)))
  const factor = mantissa === 1 ? '' : mantissa === -1 ? '−' : `${minus(String(mantissa))}×`
  return factor + powerOfTen(exponent)
}

/** A value with no more figures than this was typed so, and rounding it could put θ = 0.999999 at 1. */
const TYPED_DIGITS = 9

/** Prints any of these values with at least `least` figures, and as many as tell them all apart. */
export function distinctPrinter(values: number[], least = 5): (value: number) => string {
  const distinct = [...new Set(values)]
  let digits = least
  while (digits < 17 && new Set(distinct.map((value) => rounded(value, digits))).size < distinct.length)
    digits++
  return (value) =>
    printNumber(value, rounded(value, TYPED_DIGITS) === value ? Math.max(digits, TYPED_DIGITS) : digits)
}

export function printFixed(value: number, decimals: number): string {
  return minus(value.toFixed(decimals))
}

/** A value with two figures of its error, and no more of its own than those justify. */
export function printMeasured(value: number, error = NaN): string {
  if (!(error > 0 && Number.isFinite(error) && Number.isFinite(value))) return printNumber(value)
  const exponent = Math.floor(Math.log10(Math.max(Math.abs(value), error)))
  // The logarithm of a large ring's rate is huge, and its decimals still count.
  const shift = exponent >= -3 && (exponent < 5 || error < 1) ? 0 : exponent
  const decimals = Math.max(0, 1 + shift - Math.floor(Math.log10(error)))
  // So small an error is only that of rounding.
  if (decimals > 12) return printNumber(value, 10)
  const both = [value, error].map((number) => printFixed(number / 10 ** shift, decimals)).join(' ± ')
  return shift === 0 ? both : `(${both})×${powerOfTen(shift)}`
}
