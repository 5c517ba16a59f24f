import type { Chart, NumberName, ViewName } from '../../engine/experiment/charts'
import type { QuantityName } from '../../engine/model/observables'
import type { View } from '../scene'
import { bifurcation } from './bifurcation'
import { distribution } from './distribution'
import { entropy } from './entropy'
import { escape, escapeForce } from './escape'
import { freeEnergy } from './free-energy'
import { loop } from './loop'
import { phase } from './phase'
import { potential } from './potential'
import { profile } from './profile'
import { residence } from './residence'
import { residuals } from './residuals'
import { autocorrelation, spectrum } from './spectrum'
import { sweepView } from './sweep'
import { time } from './time'
import { escapeGrowth } from './trends'
import { lifetimes, switching } from './wells'
import { work } from './work'

const MOTION = { time, phase, residuals, profile, summary: sweepView('Sweep summary') }

const EQUILIBRIUM = { bifurcation, potential, distribution, entropy }

const DRIVEN = {
  response: sweepView('Gain of the response'),
  'response-phase': sweepView('Phase of the response'),
  loop,
  work,
  'free-energy': freeEnergy,
}

const SPECTRUM = {
  spectrum,
  autocorrelation,
  'peak-frequency': sweepView('Peak frequency'),
  'quality-factor': sweepView('Quality factor'),
}

const ESCAPE = {
  escape,
  'escape-median': sweepView(
    'Escape time against N',
    { log_x: true },
    { axis: 'Median escape time t', across: escapeGrowth },
  ),
  'escape-force': escapeForce,
  'escape-force-median': sweepView('Escape force against the rate of loading', { log_x: true }),
  delay: sweepView('Delay of ordering', { log_x: true, log_y: true }),
}

const SWITCHING = { switching, lifetimes, residence }

export const VIEWS: Record<ViewName, View> = {
  ...MOTION,
  ...EQUILIBRIUM,
  ...DRIVEN,
  ...SPECTRUM,
  ...ESCAPE,
  ...SWITCHING,
}

/** An entry of the window's list of views. */
export interface ViewChoice {
  label: string
  settings: Pick<Chart, 'view'> & Partial<Chart>
}

function choicesOf(views: Partial<Record<ViewName, View>>): ViewChoice[] {
  return Object.entries(views).map(([view, { label }]) => ({ label, settings: { view: view as ViewName } }))
}

/** A number of the sweep summary that is wanted often enough to have a name of its own. */
function named(label: string, summary: NumberName, quantity?: QuantityName): ViewChoice {
  return { label, settings: { view: 'summary', summary, ...(quantity && { quantities: [quantity] }) } }
}

/** By what they measure. */
export const VIEW_GROUPS: Record<string, ViewChoice[]> = {
  Motion: choicesOf(MOTION),
  Damping: [named('Decay rate', 'rate', 'amplitude')],
  Equilibrium: choicesOf(EQUILIBRIUM),
  Fluctuations: [named('N·Var x', 'mean', 'n_var_x'), named('Binder’s cumulant', 'mean', 'binder')],
  Spectrum: choicesOf(SPECTRUM),
  'Response, hysteresis and work': [...choicesOf(DRIVEN), named('Area of the loop', 'area')],
  Escape: choicesOf(ESCAPE),
  Switching: choicesOf(SWITCHING),
}

export const VIEW_CHOICES = Object.values(VIEW_GROUPS).flat()

/** The entry that says most about a chart. */
export function choiceOf({ view, summary, quantities }: Chart): ViewChoice {
  const fitting = VIEW_CHOICES.filter(
    ({ settings }) =>
      settings.view === view &&
      (settings.summary ?? summary) === summary &&
      (settings.quantities ?? quantities)[0] === quantities[0],
  )
  return fitting.find(({ settings }) => settings.summary) ?? fitting[0]
}

export function optionsOf(chart: Chart): (keyof Chart)[] {
  return VIEWS[chart.view].options(chart)
}
