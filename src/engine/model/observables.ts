/** One value for each sample time, by name. */
export type Curves = Partial<Record<string, Float64Array>>

export interface Observable {
  label: string
  symbol: string
  /** Its stored columns: the mean, the mean's standard error (`_sem`) and the spread of single trajectories (`_sd`). */
  columns: readonly string[]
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

/** The walls are C₁ on another scale, and take their errors and laws from it. Near C₁ = 1 the subtraction is exact. */
export const wallsOf = (c1: number): number => (1 - c1) / 2

/** In the order in which a chart offers them. */
const TABLE = {
  x: { label: 'Position', symbol: 'x', columns: ['x', 'x_sem', 'x_sd'], restPower: 1 },
  c1: {
    label: 'Neighbour correlation',
    symbol: 'C₁',
    columns: ['c1', 'c1_sem', 'c1_sd'],
    restPower: 1,
  },
  walls: {
    label: 'Density of walls',
    symbol: 'wall density',
    columns: [],
    derive: ({ c1 }) => c1?.map(wallsOf),
  },
  offset: {
    label: 'Offset',
    symbol: 'x − C₁',
    // Its error is far below those of x and C₁ when they move together.
    columns: ['offset_sem'],
    derive: ({ x, c1 }) => x && c1 && difference(x, c1),
    oscillates: true,
  },
  amplitude: {
    label: 'Amplitude',
    symbol: 'R',
    columns: ['amplitude', 'amplitude_sem'],
    derive: amplitude,
  },
  v: { label: 'Velocity', symbol: 'v', columns: ['v', 'v_sem', 'v_sd'], oscillates: true },
  c2: { label: 'Second correlation', symbol: 'C₂', columns: ['c2', 'c2_sem'], restPower: 2 },
  energy: { label: 'Energy', symbol: 'E', columns: ['energy', 'energy_sem'] },
  work: { label: 'Work', symbol: 'W', columns: ['work', 'work_sem', 'work_sd'] },
  heat: { label: 'Heat', symbol: 'Q', columns: ['heat', 'heat_sem'] },
} as const satisfies Record<string, Observable>

type Table = typeof TABLE

export type ObservableName = keyof Table

export type MeasuredName = {
  [Name in ObservableName]: 'derive' extends keyof Table[Name] ? never : Name
}[ObservableName]

/** `reached` counts the trajectories that have got to each time. */
export type ColumnName = Table[ObservableName]['columns'][number] | 'reached'

export const OBSERVABLES: Record<ObservableName, Observable> = TABLE

export const OBSERVABLE_NAMES = Object.keys(TABLE) as ObservableName[]

const STORED: string[] = [...Object.values(TABLE).flatMap(({ columns }) => columns), 'reached']

/** Scripts rely on these places. Those from x_sd_sem on follow from the stored columns. */
const PUBLISHED =
  'x,v,c1,c2,amplitude,x_sem,v_sem,c1_sem,c2_sem,amplitude_sem,x_sd,c1_sd,offset_sem,reached,' +
  'energy,work,heat,energy_sem,work_sem,heat_sem,work_sd,v_sd,' +
  'x_sd_sem,v_sd_sem,c1_sd_sem,n_var_x,n_var_x_sem,binder,binder_sem,walls,walls_sem'

/** The columns of the table `series`. Those of a new observable come last. */
export const SERIES_COLUMNS = [...new Set([...PUBLISHED.split(','), ...STORED])]

export const COLUMNS = SERIES_COLUMNS.filter((name) => STORED.includes(name)) as ColumnName[]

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
