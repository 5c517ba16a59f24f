import type { Chart } from '../../engine/experiment/charts'
import { sampleTime } from '../../engine/experiment/samples'
import { CLOSED_FORMS, coldSide, describes } from '../../engine/laws/closed-forms'
import { zeroTemperatureCorrelation } from '../../engine/laws/zero-temperature'
import { isTheory } from '../../engine/model/methods'
import { distinctPrinter } from '../../engine/print'
import { rowOf } from '../../engine/result'
import type { Mark } from '../figure'
import { outsideItsRange } from '../looks'
import { overlayName, rangeNotes } from '../overlays'
import { evenly, timeAxis, timeFactor } from '../quantities'
import { methodLook, variantsOf, type Plotted, type View } from '../scene'
import { lawStyle } from '../style'

const COLD = 'zero-temperature'

function moments(chart: Chart, one: Plotted) {
  const times = one.point.profileSamples.map((sample) => sampleTime(one.point, sample))
  const factor = timeFactor(chart, one)
  const print = distinctPrinter(
    times.map((t) => t * factor),
    4,
  )
  return times.map((t, row) => {
    const label = `${timeAxis(chart).label} = ${print(t * factor)}`
    return { row, t, name: { key: `time ${row + 1}`, label, order: [t] } }
  })
}

function coldProfile({ point }: Plotted, t: number, n: Float64Array): Mark {
  const line: Mark = {
    kind: 'line',
    name: overlayName(COLD),
    style: lawStyle(0),
    guide: true,
    x: n,
    y: n.map((distance) => zeroTemperatureCorrelation(point, coldSide(point), distance, point.delta * t)),
  }
  return CLOSED_FORMS[COLD].applies(point) ? line : outsideItsRange(line)
}

export const profile: View = {
  label: 'Correlation profile',
  options: () => ['time_axis', 'overlays'],
  draw({ chart, plotted }) {
    const cold = chart.overlays?.includes(COLD)
    const families = variantsOf(
      plotted,
      (one) => moments(chart, one),
      ({ name }) => name,
    )
    const marks = families.flatMap((family) => {
      const { row, t } = family.part
      const length = family.point.profileLength
      const n = length > 1 ? evenly(1, length, length) : Float64Array.of(1)
      const measured = family.series.flatMap(({ method, profile }): Mark[] => {
        if (!profile) return []
        const y = rowOf(profile.c, row)
        const mark = { ...methodLook(method, family.variant), x: n.subarray(0, y.length), y }
        if (isTheory(method)) return [{ kind: 'line', ...mark }]
        const sem = profile.sem && rowOf(profile.sem, row)
        const [low, high] = [-1, 1].map((side) => sem?.map((error, i) => y[i] + side * error))
        return [{ kind: 'dots', ...mark, low, high }]
      })
      return cold && describes(COLD, family.point) ? [...measured, coldProfile(family, t, n)] : measured
    })
    return {
      x: { label: 'n', whole: true },
      y: { label: 'Cₙ' },
      marks,
      notes: cold ? rangeNotes(COLD, plotted) : [],
    }
  },
}
