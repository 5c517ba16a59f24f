// The schedules that stand for an experiment's formulas. A run records them in its copy of the experiment, so that it
// goes on, and is repeated, with the same numbers whatever a later release would make of a formula.
import { InputError } from '../input-error'
import { SCHEDULE_KEYS, type ScheduleKey } from '../model/parameters'
import { reproducible } from '../rounding'
import { hasTime, readFormula, type Elementary } from './formula'
import { LIMITS } from './limits'
import type { Point } from './point'
import type { Knot, Scheduled } from './schedule'
import { boundedValues, tabulate } from './tabulate'

export interface MadeSchedule {
  key: ScheduleKey
  formula: string
  /** Before the stretch. */
  end: number
  /** The largest ring that it was made for. */
  spins: number
  error: number
  points: Knot[]
}

/** What is wrong with a formula. The message completes "The formula …". */
export class FormulaError extends InputError {
  constructor(
    readonly key: ScheduleKey,
    readonly formula: string,
    message: string,
  ) {
    super(message)
  }
}

/** Larger rings have less noise, and get finer schedules. */
function finenessFor(spins: number): { spins: number; error: number } {
  const sizes = [
    { spins: 1e7, error: 1e-5 },
    { spins: 1e9, error: 1e-6 },
    { spins: 1e11, error: 1e-7 },
  ]
  return sizes.find((size) => spins <= size.spins) ?? { spins: LIMITS.spins, error: 1e-8 }
}

const lately = { made: new Map<string, MadeSchedule>(), points: 0 }

/** An experiment that has not been run is expanded again at every keystroke in the form. */
function recent(name: string, make: () => MadeSchedule): MadeSchedule {
  if (lately.points > LIMITS.allFormulaPoints) Object.assign(lately, { made: new Map(), points: 0 })
  const made = lately.made.get(name) ?? make()
  if (!lately.made.has(name)) lately.points += made.points.length
  lately.made.set(name, made)
  return made
}

export const sameOrigin = (a: MadeSchedule, b: MadeSchedule): boolean =>
  a.key === b.key && a.formula === b.formula && a.end === b.end && a.spins === b.spins

type Written = Pick<Point, 'end' | 'spins' | 'stretch'> & Record<ScheduleKey, Scheduled | string>

const stretchedBy = (schedule: Scheduled, stretch: number): Scheduled =>
  typeof schedule === 'number' || stretch === 1
    ? schedule
    : schedule.map(([t, value]) => [t * stretch, value])

/** Gives the schedule of each formula: one that was recorded for it, or else a new one. */
export class Formulas {
  /** Those that were asked for, in that order. */
  readonly used: MadeSchedule[] = []
  private readonly stretched = new Map<MadeSchedule, Map<number, Scheduled>>()
  private points = 0

  constructor(
    private readonly recorded: MadeSchedule[] = [],
    private readonly math: Elementary = Math,
  ) {}

  /** A point's end and schedules in its own time, which the stretch has multiplied. */
  stretchedTo(given: Written): Pick<Point, 'end' | ScheduleKey | 'formulas'> {
    const { end, stretch } = given
    const own: Partial<Point> = { end: end * stretch }
    for (const key of SCHEDULE_KEYS) {
      const written = given[key]
      const { schedule, error } =
        typeof written === 'string'
          ? this.scheduleOf(key, written, given)
          : { schedule: stretchedBy(written, stretch), error: undefined }
      own[key] = schedule
      if (error) own.formulas = { ...own.formulas, [key]: { formula: written, error } }
    }
    return own as Point
  }

  /** A formula without t gives a number. */
  private scheduleOf(
    key: ScheduleKey,
    formula: string,
    { end, spins, stretch }: Written,
  ): { schedule: Scheduled; error?: number } {
    const suits = (one: MadeSchedule) =>
      one.key === key && one.formula === formula && one.end === end && one.spins >= spins
    try {
      const known = this.used.find(suits) ?? this.recorded.find(suits)
      if (known) return this.use(known, stretch)
      const read = readFormula(formula, this.math)
      if (!hasTime(formula)) return { schedule: reproducible(boundedValues(read, key, 0)(0)) }
      // The missing end has a message of its own.
      if (Number.isNaN(end)) return { schedule: 1 }
      const origin = { key, formula, end, ...finenessFor(spins) }
      const make = () => ({ ...origin, ...tabulate(read, key, end, origin.error) })
      return this.use(this.math === Math ? recent(JSON.stringify(origin), make) : make(), stretch)
    } catch (error) {
      throw error instanceof InputError ? new FormulaError(key, formula, error.message) : error
    }
  }

  private use(made: MadeSchedule, stretch: number): { schedule: Scheduled; error: number } {
    const copies = this.stretched.get(made) ?? new Map<number, Scheduled>()
    if (copies.size === 0) this.used.push(made)
    this.stretched.set(made, copies)
    if (!copies.has(stretch) && (this.points += made.points.length) > LIMITS.allFormulaPoints) {
      throw new InputError(
        `takes ${made.points.length} points, and with the other formulas, ends and stretches more than ${LIMITS.allFormulaPoints}. Split the sweep.`,
      )
    }
    const schedule = copies.get(stretch) ?? stretchedBy(made.points, stretch)
    copies.set(stretch, schedule)
    return { schedule, error: made.error }
  }
}
