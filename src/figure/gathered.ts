// What the views of the spectrum and of the switches share.
import type { Experiment } from '../engine/experiment/schema'
import { simulationOf } from '../engine/measure/series'
import { predictedPeak, restOfSeries, type Rest } from '../engine/measure/spectrum/closed-form'
import type { Peak } from '../engine/measure/spectrum/peak'
import { resonanceOf, type Resonance } from '../engine/measure/spectrum/spectrum'
import { closedFormCaveat, spectrumWarnings } from '../engine/measure/spectrum/warnings'
import {
  lawCaveat,
  predictedSwitchingRate,
  switchingOf,
  switchingWarnings,
  type Switching,
} from '../engine/measure/switching/index'
import { printMeasured, printNumber } from '../engine/print'
import type { SpectrumTotals, SwitchTotals } from '../engine/result'
import type { Table } from './figure'
import { remembered } from './remembered'
import { joined, needSimulation, RUN_FIRST, type Plotted } from './scene'

interface Warned {
  warnings: (string | undefined)[]
}

export interface FoundSpectrum extends Warned {
  totals: SpectrumTotals
  resonance: Resonance
  /** What the closed form is for, and its peak. */
  rest?: Rest
  predicted?: Peak
}

interface FoundSwitching extends Warned, Switching {
  totals: SwitchTotals
  predicted?: number
}

/** Undefined until the simulation has a spectrum. */
export function spectrumAt(one: Plotted): FoundSpectrum | undefined {
  const series = simulationOf(one)
  const totals = series?.ensemble?.spectrum
  if (!series || !totals) return undefined
  return remembered(totals, 'spectrum', [], () => {
    const [rest, resonance] = [restOfSeries(one.point, series), resonanceOf(totals)]
    const warnings = [
      ...spectrumWarnings(one.point, totals, series.columns.x?.at(-1)),
      rest && closedFormCaveat(rest),
    ]
    return resonance && { totals, rest, resonance, predicted: rest && predictedPeak(rest), warnings }
  })
}

export function switchingAt(one: Plotted): FoundSwitching | undefined {
  const totals = simulationOf(one)?.ensemble?.switching
  if (!totals) return undefined
  const warnings = [...switchingWarnings(one.point, totals), lawCaveat(one.point)]
  return { totals, ...switchingOf(totals), predicted: predictedSwitchingRate(one.point), warnings }
}

const nameOf = ({ origin, setting }: Plotted): string => joined(origin, setting)?.label ?? 'Simulation'

/**
 * Each kind of warning once, with the points that it holds for. A remedy's numbers differ from point to point, so
 * it is given only where one point needs it. The run's report has them all.
 */
export function warningsOver(plotted: Plotted[], read: (one: Plotted) => Warned | undefined): string[] {
  const kinds = new Map<string, { text: string; points: Plotted[] }>()
  for (const one of plotted) {
    for (const text of read(one)?.warnings.filter((warning) => warning !== undefined) ?? []) {
      const kind = text.split(/[.:] /)[0].replace(/\.$/, '')
      const earlier = kinds.get(kind)
      kinds.set(kind, {
        text: !earlier || earlier.text === text ? text : `${kind}.`,
        points: [...(earlier?.points ?? []), one],
      })
    }
  }
  return [...kinds.values()].map(({ text, points }) => {
    if (points.length === plotted.length) return text
    const where =
      points.length > 3 ? `${points.length} of the ${plotted.length} points` : points.map(nameOf).join('; ')
    return `At ${where}: ${text}`
  })
}

/** The most points that a table lists. */
const MOST_ROWS = 60

export function peakTable(plotted: Plotted[]): Table {
  const rows = plotted.slice(0, MOST_ROWS).flatMap((one) => {
    const { resonance, predicted } = spectrumAt(one) ?? {}
    if (!resonance) return []
    const cells = (['frequency', 'quality'] as const).flatMap((part) => [
      printMeasured(resonance[part].value, resonance[part].error),
      printNumber(predicted?.[part] ?? NaN),
    ])
    return [[nameOf(one), ...cells, resonance.reason ?? '']]
  })
  return {
    caption: 'Resonance',
    columns: ['Peak at ω', 'Predicted', 'Quality factor', 'Predicted', 'Remark'],
    rows,
  }
}

export function switchingTable(plotted: Plotted[]): Table {
  const rows = plotted.slice(0, MOST_ROWS).flatMap((one) => {
    const found = switchingAt(one)
    if (!found) return []
    const { switches, time, rate, sem, upperBound, predicted = NaN } = found
    const measured = upperBound ? `below ${printNumber(upperBound, 2)}` : printMeasured(rate, sem)
    return [[nameOf(one), String(switches), printNumber(time), measured, printNumber(predicted, 3)]]
  })
  return { caption: 'Switches', columns: ['Count', 'In the time', 'Rate', 'Eyring–Kramers'], rows }
}

export function needSpectrum(experiment: Experiment): string {
  if (experiment.spectrum.from === undefined) {
    return 'No spectrum was gathered. Set Spectrum from (spectrum.from) in the expert settings, and run.'
  }
  const need = needSimulation(experiment)
  return need === RUN_FIRST ? `${need} It shows once a trajectory has been through two segments.` : need
}

export function needSwitching(experiment: Experiment): string {
  return experiment.switching.threshold === undefined
    ? 'No switches were counted. Set Switching threshold (switching.threshold) in the expert settings, and run.'
    : needSimulation(experiment)
}
