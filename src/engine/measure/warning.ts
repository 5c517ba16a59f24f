// A warning is data. It is put into words only where it is shown, with keys or with the form's labels.
import { groupedBy } from '../collections'
import type { Chart } from '../experiment/charts'
import { inWords, LATEST_TIME } from '../experiment/field'
import type { Point } from '../experiment/point'
import { IN_KEYS, type Words } from '../experiment/words'
import type { MeasureName } from '../model/measures'
import type { MethodName } from '../model/methods'
import type { ParameterName, ParameterValues, SweepKey } from '../model/parameters'
import type { Series } from '../result'
import { rounded } from '../rounding'
import type { Place } from './measurement'

/** A change to the experiment. */
export interface Remedy {
  /** Hands the set-up of the run to this measure. With `afresh`, only θ and δ are kept. The other changes follow either. */
  measure?: MeasureName
  afresh?: boolean
  set?: Partial<ParameterValues>
  clear?: ParameterName
  /** Of the chart that asked. Undefined clears a key. */
  chart?: Partial<Chart>
  add?: MethodName
  sweep?: Partial<Record<SweepKey, number[]>>
  /** Set if the experiment is sound as it stands, and has only to be run. */
  run?: boolean
  /** Says what a change of the chart does. The other changes are worded from their values. */
  advice?: string
}

export interface Warning {
  /** Warnings of one kind are shown as one, though their figures may differ from point to point. */
  kind: string
  /** Whole sentences, with no key in them. */
  cause: string
  /** Absent if no change would help. */
  remedy?: Remedy
  /** Set if it is the prediction that is in doubt, and not the measured number. */
  ofLaw?: boolean
  /** Set if it is the error bar that is in doubt. */
  ofError?: boolean
  /** Set if the cause says which method it concerns. */
  namesMethod?: boolean
  /** Set if it only says what a method stands for, or where it holds. It then marks no number. */
  ofScope?: boolean
  /** Set if it says why the method failed. */
  failure?: boolean
}

/** Leaves out the warnings that do not apply. */
export function warningsAmong(...candidates: (Warning | false | undefined)[]): Warning[] {
  return candidates.filter((one) => typeof one === 'object')
}

/** Nothing is wrong, but a change would show more. */
export const tip = (cause: string, remedy: Remedy): Warning => ({ kind: cause, cause, remedy, ofScope: true })

/** Rounded up to one digit, so that the points of a sweep often share a remedy. */
export function roughly(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value))
  return rounded(Math.ceil(value / unit - 1e-9) * unit, 1)
}

/** What makes a point run until about t, in the key that gives its end. */
export function endingAt({ endTau, delta, stretch }: Point, t: number): Partial<ParameterValues> {
  const end = Math.min(t, LATEST_TIME) / stretch
  return endTau === undefined ? { end: roughly(end) } : { endTau: roughly(end * delta) }
}

export const runLonger = (point: Point, factor = 4): Remedy => ({ set: endingAt(point, factor * point.end) })

/** A sentence for each change. The advice on a chart comes last. */
export function wordRemedy(remedy: Remedy, words: Words): string[] {
  const { measure, afresh, set = {}, clear, add, sweep = {}, run, advice } = remedy
  const changes = Object.entries(set).map(
    ([name, value]) => `${words.parameter(name as ParameterName)} to ${words.value(value)}`,
  )
  return [
    measure && `${words.measure(measure)}, and let that set up the run.`,
    afresh && 'Start from the defaults.',
    changes.length > 0 && `Set ${inWords(changes)}.`,
    clear && `Unset ${words.parameter(clear)}.`,
    add && `Add ${words.method(add)} to the methods.`,
    ...Object.entries(sweep).map(
      ([name, values]) => `Sweep ${words.short(name as SweepKey)} over ${words.value(values)}.`,
    ),
    run && 'Run it again.',
    advice,
  ].filter((sentence) => typeof sentence === 'string')
}

export function wordWarning({ cause, remedy = {} }: Warning, words: Words): string {
  return [cause, ...wordRemedy(remedy, words)].join(' ')
}

/** One series' warnings from one source, such as a measurement. The list may be empty. */
export interface Warned {
  source: object
  method: MethodName
  /** The number of its sweep point, and that point's name. */
  index: number
  place: string
  /** The chart that asked, if one did. */
  chart?: Chart
  warnings: Warning[]
}

/** A kind of warning, once for all the series that have it. */
export interface Caution {
  warning: Warning
  /** Empty if it concerns every method that gives the number. */
  methods: MethodName[]
  /** Such as "θ = 0.9; θ = 1". Empty if it concerns every sweep point alike. */
  where: string
  /** Each method and point that has it, to tell whether another caution has said it already. */
  concerns: Set<string>
  /** The numbers of those points. */
  points: number[]
  chart?: Chart
}

/** For a warning that concerns the whole experiment. */
export const ofAll = (warning: Warning): Caution => ({
  warning,
  methods: [],
  where: '',
  concerns: new Set(['all']),
  points: [],
})

const MOST_LISTED = 3

function describePlaces(places: string[], all: number, example?: string): string {
  if (example === undefined && places.length === all) return ''
  const many = places.length === all ? `all ${all} points` : `${places.length} of the ${all} points`
  const listed = places.length > MOST_LISTED ? many : places.join('; ')
  return example === undefined ? listed : `${listed} (the figures are for ${example})`
}

/** What `read` has to say of each series that it concerns. */
export function warnedOf<At extends Place>(
  places: At[],
  nameOf: (place: At) => string,
  read: (place: At, series: Series) => Warning[] | undefined,
): Warned[] {
  return places.flatMap((place) =>
    place.series.flatMap((series) => {
      const warnings = read(place, series)
      return warnings
        ? [{ source: read, method: series.method, index: place.point.index, place: nameOf(place), warnings }]
        : []
    }),
  )
}

export function gatherWarnings(all: Warned[]): Caution[] {
  const places = new Set(all.map(({ place }) => place)).size
  const each = all.flatMap((one) => one.warnings.map((warning) => ({ ...one, warning })))
  const byMethod = groupedBy(each, ({ method, warning }) => `${method} ${warning.kind}`).map((alike) => {
    // The largest change that is asked for serves the other points too.
    const size = ({ warning }: (typeof alike)[0]) => Number(Object.values(warning.remedy?.set ?? {})[0])
    const worst = alike.reduce((a, b) => (size(b) > size(a) ? b : a))
    const differ = new Set(alike.map(({ warning }) => wordWarning(warning, IN_KEYS))).size > 1
    const concerned = [...new Set(alike.map(({ place }) => place))]
    const example = differ && concerned.length > 1 ? worst.place : undefined
    return { ...worst, alike, where: describePlaces(concerned, places, example) }
  })
  return groupedBy(byMethod, ({ warning, where }) => where + wordWarning(warning, IN_KEYS)).map((same) => {
    const [{ warning, where, source, chart }] = same
    const methods = same.map(({ method }) => method)
    const isAll =
      !warning.ofScope &&
      !warning.failure &&
      all.every((one) => one.source !== source || methods.includes(one.method))
    const series = same.flatMap(({ alike }) => alike)
    const concerns = new Set(series.map(({ method, index }) => `${method} ${index}`))
    const points = series.map(({ index }) => index)
    return { warning, where, methods: isAll || warning.namesMethod ? [] : methods, concerns, points, chart }
  })
}

/** Such as "Averaged, at θ = 0.9". Empty if it concerns all alike. */
export function scopeOf({ methods, where }: Caution, words: Words): string {
  const who = inWords(methods.map(words.method))
  return who && where ? `${who}, at ${where}` : who || (where && `At ${where}`)
}

export function wordCaution(caution: Caution, words: Words): string {
  const scope = scopeOf(caution, words)
  return (scope && `${scope}: `) + wordWarning(caution.warning, words)
}
