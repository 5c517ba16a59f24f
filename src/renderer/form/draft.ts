import { shallowRef } from 'vue'
import { listFields } from '../../engine/experiment/inspect'
import { checkExperiment } from '../../engine/experiment/parse'
import type { Experiment } from '../../engine/experiment/schema'
import { IN_LABELS } from '../../engine/experiment/words'
import type { Problem } from '../../engine/input-error'
import { alternativesTo } from '../../engine/measure/remedy'
import { MEASURES, type MeasureName } from '../../engine/model/measures'
import { parameterAt, PARAMETERS, pathOf, SCHEDULE_KEYS } from '../../engine/model/parameters'
import { byHand, measuring } from '../../engine/plan/measuring'
import { choicesOf } from '../../engine/plan/outlook'
import { remembered } from '../../engine/remembered'
import { isFormula, isScheduled, readList, readNumber } from './number-text'
import { hasAutomaticSamples, NEW_EXPERIMENT, samplesFor } from './presets'

type Table = Record<string, unknown>

/** A pause this long in typing hands the edit over, as leaving the field does. */
const IDLE_MS = 1000

const SAMPLES = PARAMETERS.samples.key

const LISTS = new Set(listFields().flatMap(({ key, list }) => (list ? [key] : [])))
const MAY_BE_FORMULAS = SCHEDULE_KEYS.flatMap((name) => [PARAMETERS[name].key, `cases.${name}`])
const CHOICES = listFields().flatMap(({ key, choices }) => (choices ? [key] : []))

const valueIn = (table: object, key: string): unknown =>
  key.split('.').reduce<unknown>((inner, name) => (inner as Table | undefined)?.[name], table)

/** A copy with one value changed. The path may lead through a list, as in `cases.0.force`. */
function withValue(table: Table, [name, ...rest]: string[], value: unknown): Table {
  const next: Table = Object.assign(Array.isArray(table) ? [] : {}, table, {
    [name]: rest.length > 0 ? withValue((table[name] ?? {}) as Table, rest, value) : value,
  })
  if (next[name] === undefined) delete next[name]
  return next
}

/** Text that stands where numbers should is text that could not be read. This says why. */
function misreadings(key: string, value: unknown, list: boolean): Problem[] {
  if (isFormula(value) && MAY_BE_FORMULAS.includes(key)) return []
  if (typeof value === 'string') {
    const { problem } = list ? readList(value) : readNumber(value)
    return problem ? [{ key, message: problem }] : []
  }
  if (Array.isArray(value)) return value.flatMap((item) => misreadings(key, item, false))
  return Object.entries(value ?? {}).flatMap(([name, item]) => {
    const inner = `${key}.${name}`.replace(/^\./, '')
    const words =
      CHOICES.includes(inner) || ['title', 'notes', 'charts', 'scale', 'schedules', 'planned'].includes(name)
    return words ? [] : misreadings(inner, item, LISTS.has(inner) || key === 'sweep')
  })
}

/** An experiment as it stands in the form, where it may be wrong. Only sound values are handed over. */
export class Draft {
  private readonly state
  private timer?: ReturnType<typeof setTimeout>
  /** Samples follow the end for as long as they are what `samplesFor` gives, and have not been typed. */
  private readonly following = shallowRef(false)
  /** The numbers that schedules have replaced, by key. */
  readonly constants = new Map<string, number>()
  private givenStart?: Table

  constructor(
    private committed: Experiment,
    private readonly onCommit: (experiment: Experiment) => void,
    /** Whether there is a run, finished or not, of the parameters in the form. */
    private readonly hasRun = () => false,
  ) {
    this.state = shallowRef({ input: committed as Table, experiment: committed, problems: [] as Problem[] })
    this.following.value = hasAutomaticSamples(committed)
  }

  /** What the form says or, while that is wrong, the parameters that were last handed over. */
  get experiment(): Experiment {
    return this.state.value.experiment
  }

  get problems(): Problem[] {
    return this.state.value.problems
  }

  /** Whether this field is set for the user, from the end. */
  followsEnd(key: string): boolean {
    return key === SAMPLES && this.following.value
  }

  /** What the measure chose for a key that is left empty, as a value or a range. */
  chosen(key: string): string | undefined {
    const name = parameterAt(key)
    return name && remembered(this.experiment, 'choices', [], () => choicesOf(this.experiment)).get(name)
  }

  /** Whether the sweep or any case gives a value for this key. */
  isVaried(key: string): boolean {
    const { sweep, cases = [] } = this.state.value.input as { sweep?: Table; cases?: Table[] }
    const name = parameterAt(key)
    return name !== undefined && [sweep, ...cases].some((values) => values && name in values)
  }

  problemsAt(key: string): Problem[] {
    return this.problems.filter((problem) => `${problem.key}.`.startsWith(`${key}.`))
  }

  get(key: string): unknown {
    return valueIn(this.state.value.input, key)
  }

  set(key: string, value: unknown): void {
    // A formula that is typed may begin as a number, as 2/t does. The constant to go back to is the one before that.
    const before = isFormula(value) ? valueIn(this.committed, key) : this.get(key)
    if (typeof before === 'number' && isScheduled(value)) this.constants.set(key, before)
    if (key === SAMPLES) this.following.value = false
    let input = withValue(this.state.value.input, key.split('.'), value)
    const name = parameterAt(key)
    for (const other of name && value !== undefined ? alternativesTo(name) : []) {
      input = withValue(input, pathOf(other), undefined)
    }
    this.load(input)
    // A change of chart must not make the results stale.
    const mayChange = key === 'charts' ? !this.hasRun() : !['title', 'notes'].includes(key)
    if (this.following.value && mayChange) this.fitSamples()
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.commit(), IDLE_MS)
  }

  /** Sets a value that needs no more typing. */
  choose(key: string, value: unknown): void {
    this.set(key, value)
    this.commit()
  }

  /** A start in equilibrium begins with no kick. Going back to none restores the start that it replaced. */
  chooseEquilibrium(wells: string | undefined): void {
    const { equilibrium, ...start } = this.get('initial') as Table
    // Clamped, x₀ is no kick but the coupling.
    const held = this.get(PARAMETERS.clamped.key) ? { x0: start.x0 } : {}
    if (this.experiment.measure) return this.choose(PARAMETERS.equilibrium.key, wells)
    if (!equilibrium) {
      this.givenStart = start
      this.set('initial', { ...start, x0: 0, v0: 0, ...held })
    } else if (!wells) this.set('initial', { ...start, ...this.givenStart, ...held })
    this.choose(PARAMETERS.equilibrium.key, wells)
  }

  /** The charts are the new measure's, and so is the title unless the user wrote it. */
  chooseMeasure(measure: MeasureName | undefined): void {
    const { experiment } = this
    const isNamed =
      experiment.title !== (experiment.measure ? MEASURES[experiment.measure].label : NEW_EXPERIMENT.title)
    const title = isNamed || !measure ? experiment.title : MEASURES[measure].label
    this.following.value = false
    this.load(measure ? measuring({ ...experiment, title, charts: undefined }, measure) : byHand(experiment))
    this.commit()
  }

  /** Takes the parameters of another experiment, and keeps the title, notes and charts. */
  adopt(parameters: Experiment): void {
    const { title, notes, charts } = this.experiment
    this.load({ ...parameters, title, notes, charts })
    this.following.value = hasAutomaticSamples(parameters)
    this.commit()
  }

  commit(): void {
    this.abandon()
    if (JSON.stringify(this.experiment) === JSON.stringify(this.committed)) return
    this.committed = this.experiment
    this.onCommit(this.committed)
  }

  /** Drops what is wrong in the form. */
  revert(): void {
    this.load(this.experiment)
  }

  abandon(): void {
    clearTimeout(this.timer)
  }

  private fitSamples(): void {
    // The samples of the old end may be too many for the new sweep, which is no reason to keep them.
    const { input } = this.state.value
    const sound =
      this.problems.length === 0
        ? this.experiment
        : checkExperiment(withValue(input, SAMPLES.split('.'), 2)).experiment
    const samples = sound && samplesFor(sound)
    if (samples && samples !== this.get(SAMPLES)) this.load(withValue(input, SAMPLES.split('.'), samples))
  }

  private load(input: Table): void {
    const { experiment, problems = [] } = checkExperiment(input, IN_LABELS)
    const unread = experiment ? [] : misreadings('', input, false)
    const others = problems.filter(({ key }) => !unread.some((problem) => problem.key.startsWith(key)))
    const { title, notes, charts } = input
    this.state.value = {
      input,
      experiment:
        experiment ??
        checkExperiment({ ...this.committed, title, notes, charts }).experiment ??
        this.committed,
      problems: [...unread, ...others],
    }
  }
}
