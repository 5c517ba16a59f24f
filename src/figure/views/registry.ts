import type { Chart, ViewName } from '../../engine/experiment/charts'
import type { View } from '../scene'
import { bifurcation } from './bifurcation'
import { distribution } from './distribution'
import { entropy } from './entropy'
import { escape } from './escape'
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
import { work } from './work'

export const VIEWS: Record<ViewName, View> = {
  time,
  phase,
  residuals,
  profile,
  summary: sweepView('Sweep summary'),
  bifurcation,
  potential,
  distribution,
  entropy,
  escape,
  'escape-median': sweepView(
    'Escape time against N',
    { log_x: true },
    { axis: 'Median escape time t', against: 'spins', theories: 'line', across: escapeGrowth },
  ),
  delay: sweepView('Delay of ordering', { log_x: true, log_y: true }),
  loop,
  response: sweepView('Gain of the response'),
  'response-phase': sweepView('Phase of the response'),
  work,
  'free-energy': freeEnergy,
  spectrum,
  autocorrelation,
  'peak-frequency': sweepView('Peak frequency'),
  'quality-factor': sweepView('Quality factor'),
  switching: sweepView('Switching rate', { log_x: false, log_y: true }),
  residence,
}

export function optionsOf(chart: Chart): (keyof Chart)[] {
  return VIEWS[chart.view].options(chart)
}
