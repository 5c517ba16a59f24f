import type { ChartInput } from '../experiment/charts'
import type { MethodName } from './methods'
import type { SweepKey } from './parameters'

/** What `measure` may ask for. `engine/plan` has how each sets up its run. */
export interface Measure {
  label: string
  /** The question that it answers, and how. */
  help: string
  methods: MethodName[]
  /** A new experiment's parameters. */
  starter: { theta: number; delta: number; spins?: number }
  /** It sweeps this, unless the user gives it. */
  sweeps?: SweepKey
  /** Its charts for one point, and those that go before them for a sweep. */
  charts: ChartInput[]
  sweepCharts: ChartInput[]
}

const mean = (quantity: 'n_var_x' | 'binder'): ChartInput => ({
  view: 'summary',
  summary: 'mean',
  quantities: [quantity],
})

const TABLE = {
  damping: {
    label: 'Damping',
    help: 'How fast a swing dies away, after a gentle kick from equilibrium.',
    methods: ['stochastic', 'macroscopic'],
    starter: { theta: 1.2, delta: 0.1 },
    charts: [{ quantities: ['amplitude'], fit: 'exponential', log_y: true }],
    sweepCharts: [{ view: 'summary', summary: 'rate', quantities: ['amplitude'] }],
  },
  response: {
    label: 'Response',
    help: 'The gain and phase under a weak drive, across the resonance.',
    methods: ['stochastic'],
    starter: { theta: 1.2, delta: 0.1 },
    sweeps: 'drive_frequency',
    charts: [{ view: 'response', log_y: true }, { view: 'response-phase' }],
    sweepCharts: [],
  },
  spectrum: {
    label: 'Spectrum',
    help: 'The frequency and quality factor of the resonance, from the noise of x in equilibrium.',
    methods: ['stochastic'],
    starter: { theta: 1.2, delta: 0.1 },
    charts: [{ view: 'spectrum', log_x: true, log_y: true }, { view: 'autocorrelation' }],
    sweepCharts: [{ view: 'quality-factor' }, { view: 'peak-frequency' }],
  },
  fluctuations: {
    label: 'Fluctuations',
    help: 'N·Var x and Binder’s cumulant in equilibrium.',
    methods: ['stochastic'],
    starter: { theta: 1.2, delta: 0.1 },
    charts: [{ view: 'distribution' }],
    sweepCharts: [{ ...mean('n_var_x'), log_y: true }, mean('binder')],
  },
  hysteresis: {
    label: 'Hysteresis',
    help: 'The area of the loop of x against a force that cycles past both wells, at several rates.',
    methods: ['stochastic', 'macroscopic'],
    starter: { theta: 0.8, delta: 0.5 },
    sweeps: 'drive_frequency',
    charts: [{ view: 'loop' }, { view: 'summary', summary: 'area', log_x: true }],
    sweepCharts: [],
  },
  escape: {
    label: 'Escape',
    help: 'How long a ring takes to fall from x = 0 into a well.',
    methods: ['stochastic'],
    starter: { theta: 0.8, delta: 0.5 },
    charts: [{ view: 'escape' }],
    sweepCharts: [{ view: 'escape-median' }],
  },
  switching: {
    label: 'Switching',
    help: 'The rate at which a ring leaves each well, at any barrier.',
    methods: ['stochastic'],
    starter: { theta: 0.8, delta: 1, spins: 1000 },
    charts: [{ view: 'switching', log_y: true }],
    sweepCharts: [],
  },
} satisfies Record<string, Measure>

export type MeasureName = keyof typeof TABLE

export const MEASURES: Record<MeasureName, Measure> = TABLE

export const MEASURE_NAMES = Object.keys(TABLE) as MeasureName[]
