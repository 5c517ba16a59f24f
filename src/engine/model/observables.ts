/** One value for each sample time, by name. */
export type Curves = Partial<Record<string, Float64Array>>

export interface Observable {
  label: string
  symbol: string
  /**
   * Its columns, each with its place in the CSV table: the mean, the mean's standard error (`_sem`) and the
   * spread of single trajectories (`_sd`). The places are a public contract, so a new column takes the next one.
   */
  columns: Record<string, number>
  /** How it follows from the others, if they are there. Without this, each trajectory measures it directly. */
  derive?(curves: Curves): Float64Array | undefined
  /** Whether it swings between ±R with the oscillator's period. */
  oscillates?: boolean
  /** At rest it is the rest position to this power. */
  restPower?: number
}

/** A plain loop, since `map` on a million samples would stall the window. */
export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length)
  for (let i = 0; i < a.length; i++) out[i] = a[i] - b[i]
  return out
}

/** Measured from the rest position C₁ + f. Without a curve `force`, f is 0. */
function amplitude({ x, v, c1, force }: Curves): Float64Array | undefined {
  if (!x || !v || !c1) return undefined
  const out = force ? difference(difference(x, c1), force) : difference(x, c1)
  for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(out[i] * out[i] + v[i] * v[i])
  return out
}

/** In the order in which a chart offers them. */
const TABLE = {
  x: { label: 'Position', symbol: 'x', columns: { x: 1, x_sem: 6, x_sd: 11 }, restPower: 1 },
  c1: {
    label: 'Neighbour correlation',
    symbol: 'C₁',
    columns: { c1: 3, c1_sem: 8, c1_sd: 12 },
    restPower: 1,
  },
  offset: {
    label: 'Offset',
    symbol: 'x − C₁',
    // Its error is far below those of x and C₁ when they move together.
    columns: { offset_sem: 13 },
    derive: ({ x, c1 }) => x && c1 && difference(x, c1),
    oscillates: true,
  },
  amplitude: {
    label: 'Amplitude',
    symbol: 'R',
    columns: { amplitude: 5, amplitude_sem: 10 },
    derive: amplitude,
  },
  v: { label: 'Velocity', symbol: 'v', columns: { v: 2, v_sem: 7, v_sd: 22 }, oscillates: true },
  c2: { label: 'Second correlation', symbol: 'C₂', columns: { c2: 4, c2_sem: 9 }, restPower: 2 },
  energy: { label: 'Energy', symbol: 'E', columns: { energy: 15, energy_sem: 18 } },
  work: { label: 'Work', symbol: 'W', columns: { work: 16, work_sem: 19, work_sd: 21 } },
  heat: { label: 'Heat', symbol: 'Q', columns: { heat: 17, heat_sem: 20 } },
} satisfies Record<string, Observable>

/** How many trajectories have reached each time. */
const COUNT_COLUMN = { reached: 14 }

type Table = typeof TABLE

export type ObservableName = keyof Table

export type MeasuredName = {
  [Name in ObservableName]: 'derive' extends keyof Table[Name] ? never : Name
}[ObservableName]

export type ColumnName =
  { [Name in ObservableName]: keyof Table[Name]['columns'] }[ObservableName] | keyof typeof COUNT_COLUMN

export const OBSERVABLES: Record<ObservableName, Observable> = TABLE

export const OBSERVABLE_NAMES = Object.keys(TABLE) as ObservableName[]

/** In the order of the CSV table. */
export const COLUMNS = [...Object.values(TABLE).map(({ columns }) => columns), COUNT_COLUMN]
  .flatMap((columns) => Object.entries(columns))
  .sort(([, a], [, b]) => a - b)
  .map(([name]) => name as ColumnName)

/** What each trajectory measures directly, in the order of their columns. */
export const MEASURED = COLUMNS.filter(
  (name) => name in TABLE && !OBSERVABLES[name as ObservableName].derive,
) as MeasuredName[]

export type ErrorKind = 'sem' | 'sd'

/** The column of an observable's standard error or spread, if it has one. */
export function errorColumn(name: ObservableName, kind: ErrorKind): ColumnName | undefined {
  return COLUMNS.find((column) => column === `${name}_${kind}`)
}

/** A quantity from the columns of a series, or from one trajectory's curves. Undefined if they lack it. */
export function observe(name: QuantityName, curves: Curves): Float64Array | undefined {
  return curves[name] ?? QUANTITIES[name].derive?.(curves)
}

/** What trajectories show only together. measure/fluctuations works them out. */
export const FLUCTUATIONS = {
  x_sd: { label: 'Spread of position', symbol: 'σ(x)' },
  v_sd: { label: 'Spread of velocity', symbol: 'σ(v)' },
  c1_sd: { label: 'Spread of neighbour correlation', symbol: 'σ(C₁)' },
  n_var_x: { label: 'Variance of position, times N', symbol: 'N·Var x' },
  binder: { label: 'Binder’s cumulant', symbol: 'U' },
}

export type FluctuationName = keyof typeof FLUCTUATIONS

/** What can be charted, fitted and summarised. */
export type QuantityName = ObservableName | FluctuationName

export const QUANTITIES: Record<QuantityName, Omit<Observable, 'columns'>> = { ...TABLE, ...FLUCTUATIONS }

export const QUANTITY_NAMES = Object.keys(QUANTITIES) as QuantityName[]

export const isFluctuation = (name: QuantityName): name is FluctuationName => name in FLUCTUATIONS

export const isObservable = (name: QuantityName): name is ObservableName => name in TABLE
