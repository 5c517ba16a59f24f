import type { Chart } from '../../engine/experiment/charts'
import { LAWS } from '../../engine/laws/laws'
import { linearResponse, responseOf, type Response } from '../../engine/measure/response/index'
import { windowOf } from '../../engine/measure/series'
import { legendName, type SweepKey } from '../../engine/model/parameters'
import { printMeasured, printNumber } from '../../engine/print'
import type { Series } from '../../engine/result'
import type { Line } from '../figure'
import { evenly } from '../quantities'
import { remembered } from '../remembered'
import { curveLabel, RUN_FIRST, type Drawing, type Plotted, type View } from '../scene'
import { lawStyle } from '../style'
import { busiestParameter, familiesAlong, familyDots, type Family } from '../sweeps'

type Part = 'gain' | 'phase'

function responseAt(chart: Chart, { point, t }: Plotted, series: Series): Response | undefined {
  return remembered(series, 'response', [chart.fit_from, chart.fit_to], () =>
    responseOf(point, t, series, windowOf(chart)),
  )
}

/** The closed form: smooth if only the frequency changes along the family, and else through its points. */
function closedForm(chart: Chart, { plotted, x, variant }: Family, against: SweepKey, part: Part): Line[] {
  const known = plotted.map((one) =>
    one.series.map((series) => responseAt(chart, one, series)?.predicted).find(Boolean),
  )
  const settings = plotted.flatMap(({ point }, i) =>
    known[i] ? `${point.theta} ${point.delta} ${known[i].rest}` : [],
  )
  const first = known.findIndex(Boolean)
  const rest = known[first]?.rest
  if (rest === undefined) return []
  const name = { key: 'predicted', label: LAWS.susceptibility.label }
  const line = {
    kind: 'line' as const,
    name,
    variant: variant.name,
    style: { ...lawStyle(0), dash: [] },
    guide: true,
  }
  if (against !== 'drive_frequency' || new Set(settings).size > 1) {
    return [{ ...line, guide: false, x, y: Float64Array.from(known, (one) => one?.[part] ?? NaN) }]
  }
  const [low, high] = x.length > 1 ? [x[0], x[x.length - 1]] : [x[0] / 2, 2 * x[0]]
  // A weakly damped peak lies close to Ω = 1, and may be far narrower than the even steps.
  const nearPeak = evenly(-12, 12, 300).map((u) => 1 + 1e-6 * Math.sinh(u))
  const omega = Float64Array.of(
    ...evenly(Math.log(low), Math.log(high), 600).map(Math.exp),
    ...nearPeak.filter((at) => at > low && at < high),
  ).sort()
  return [{ ...line, x: omega, y: omega.map((at) => linearResponse(plotted[first].point, rest, at)[part]) }]
}

/** The most points that are listed, those with a warning first. */
const MOST_ROWS = 60

function details(
  chart: Chart,
  families: Family[],
  against: SweepKey,
  part: Part,
): Required<Pick<Drawing, 'tables' | 'remarks' | 'notes'>> {
  const all = families.flatMap(({ plotted, x, variant }) =>
    plotted.flatMap((one, i) =>
      one.series.flatMap((series) => {
        const label = `${curveLabel(series.method, variant)}, ${legendName(against)} = ${printNumber(x[i], 7)}`
        const found = !chart.hidden?.includes(series.method) && responseAt(chart, one, series)
        return found ? [{ label, ...found }] : []
      }),
    ),
  )
  const warned = all.filter(({ warning }) => warning)
  const rows = [...new Set([...warned, ...all])]
    .slice(0, MOST_ROWS)
    .map((one) => [
      one.label,
      printMeasured(one[part].value, one[part].error),
      printNumber(one.predicted?.[part] ?? NaN),
      one.warning ?? '',
    ])
  // Warnings of one kind differ only in their remedy's numbers.
  const kinds = warned.map(({ warning = '' }) => warning.split('. ')[0].replace(/\.$/, ''))
  const remarks = [...new Set(kinds)].map(
    (kind) => `${kind} (${kinds.filter((one) => one === kind).length} of the ${all.length} dots).`,
  )
  const unpredicted =
    'The closed form is given only at a constant θ and force, for a run that stays in its well.'
  return {
    tables: [
      {
        caption: 'Response at Ω',
        columns: [part === 'gain' ? 'Gain' : 'Phase', 'Predicted', 'Remark'],
        rows,
      },
    ],
    remarks,
    notes: [
      ...(all.some(({ predicted }) => !predicted) ? [unpredicted] : []),
      ...(all.length > MOST_ROWS ? ['Export the table response to see every point.'] : []),
    ],
  }
}

function responseView(part: Part, label: string, axis: string): View {
  return {
    label,
    wholeSweep: true,
    options: () => ['against', 'fit_from'],
    draw({ chart, plotted }) {
      const driven = plotted.filter(({ point }) => point.drive_amplitude !== 0)
      const swept = new Set(driven.map(({ point }) => point.drive_frequency)).size > 1
      const against = chart.against ?? (swept ? undefined : busiestParameter(driven)) ?? 'drive_frequency'
      const { families, notes } = familiesAlong(driven, against)
      const dots = families.flatMap((family) =>
        familyDots(family, (one, series) => responseAt(chart, one, series)?.[part] ?? { value: NaN }),
      )
      const words = details(chart, families, against, part)
      const refusal = words.tables[0].rows.at(0)?.at(-1)
      return {
        x: { label: legendName(against) },
        y: { label: axis, fromZero: true },
        // The simulation's dots go on top, since they have the error bars.
        marks: [...families.flatMap((family) => closedForm(chart, family, against, part)), ...dots.reverse()],
        ...words,
        notes: [...words.notes, ...notes],
        missing:
          driven.length > 0
            ? refusal || RUN_FIRST
            : 'There is no drive. Set Drive amplitude (model.drive_amplitude), sweep its frequency, and run.',
      }
    },
  }
}

export const responseGain = responseView('gain', 'Gain of the response', 'Gain')
export const responsePhase = responseView('phase', 'Phase of the response', 'Phase, in radians')
