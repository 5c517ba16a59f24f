// What a reader must be told of a figure's marks: under the chart in the window, and in a caption.
import type { Chart } from '../engine/experiment/charts'
import type { Mark } from './figure'
import { labelOf } from './legend'

export const FACTORS = 'one standard error of the logarithm, so the same factor up and down'
const SPREAD = 'one standard deviation of single trajectories'

/** `bars` is what the view's error bars are, if not the usual. */
export function keyOf({ bands }: Chart, marks: Mark[], bars?: string): string[] {
  const curves = marks.filter((mark) => mark.kind === 'line' && mark.error)
  const barred = marks.some((mark) => mark.kind === 'dots' && mark.high?.some((end, i) => end > mark.y[i]))
  const size = bands === 'sd' && curves.length > 0 ? SPREAD : 'one standard error'
  return [
    (barred || curves.some(({ style }) => style.symbol)) &&
      `Error bars: ${bars ?? `± ${size}`}, where larger than the symbol.`,
    curves.some(({ style }) => !style.symbol) && `Band: ± ${size}.`,
  ].filter((sentence) => typeof sentence === 'string')
}

/** What the marks have to state, such as a fit's rate. The window has it in a table. */
export function findings(marks: Mark[]): string[] {
  return marks.flatMap((mark) => (mark.finding ? `${labelOf(mark)}: ${mark.finding}.` : []))
}
