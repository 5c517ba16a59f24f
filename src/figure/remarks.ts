// What a reader must be told of a figure's marks, since an export travels without the window around it.
import type { Chart } from '../engine/experiment/charts'
import { remembered } from '../engine/remembered'
import { LOG_BAND_FLOOR } from './draw/decimate'
import type { Line, Mark } from './figure'
import { labelOf } from './legend'

const BANDS = {
  sem: 'Band: ± one standard error of the mean.',
  sd: 'Band: ± one standard deviation of single trajectories.',
}

function plunges({ y, error }: Line): boolean {
  if (!error) return false
  return remembered(y, 'plunges', [error], () => {
    for (let i = 0; i < y.length; i++) if (y[i] > 0 && y[i] - error[i] < LOG_BAND_FLOOR * y[i]) return true
    return false
  })
}

export function bandRemarks({ bands, log_y }: Chart, marks: Mark[], ofFluctuations: boolean): string[] {
  const banded = marks.filter((mark): mark is Line => mark.kind === 'line' && mark.error !== undefined)
  if (bands === 'none' || banded.length === 0) return []
  const cut = log_y && banded.some(plunges)
  const outlined = banded.find((line) => line.outlined)
  return [
    [
      ofFluctuations ? 'Band: ± one standard error.' : BANDS[bands],
      'Where none shows, it is within the line.',
      outlined && `That of ${outlined.name.label.toLowerCase()} lies between dashed lines.`,
      cut && 'Where it nears zero, it is cut off at a third of the value.',
    ]
      .filter(Boolean)
      .join(' '),
  ]
}

/** What the marks have to state, such as a fit's rate. The window has it in a table. */
export function findings(marks: Mark[]): string[] {
  return marks.flatMap((mark) => (mark.finding ? `${labelOf(mark)}: ${mark.finding}.` : []))
}
