import { WELLS } from '../../engine/equilibrium/barrier'
import { constantValue } from '../../engine/experiment/schedule'
import { simulationOf } from '../../engine/measure/series'
import { switching } from '../../engine/measure/switching/index'
import { residenceOf } from '../../engine/measure/switching/residence'
import type { Remedy } from '../../engine/measure/warning'
import { SIMULATION } from '../../engine/model/methods'
import type { Mark } from '../figure'
import { evenly } from '../quantities'
import { joined, methodLook, simulatedFindings, type View } from '../scene'
import { lawStyle } from '../style'
import { WELL_NAMES } from './wells'

/** Where in a bin an exponential of this rate has its mean. At its middle, a wide bin's dot would seem too high. */
const placeIn = (width: number, rate: number) => -Math.log(-Math.expm1(-rate * width) / (rate * width)) / rate

/** Single stays can be counted only on a ring that switches often. */
export const FREQUENT_SWITCHES: Remedy = {
  afresh: true,
  set: { theta: 0.8, delta: 1, equilibrium: 'both', end: 5000, spins: 40, switchMethod: 'count' },
}

export const residence: View = {
  label: 'Residence times',
  start: { log_y: true },
  options: () => [],
  draw(scene) {
    const counted = simulatedFindings(switching, scene)
    const curves = counted.flatMap(({ found: { numbers }, variant, ...one }) => {
      const totals = simulationOf(one)?.ensemble?.switching
      if (!totals) return []
      const wells = WELLS.map((well) => ({
        stays: residenceOf(totals, well),
        rate: Math.exp(numbers[`ln_rate_${well}`].value),
        variant: { name: joined(variant.name, WELL_NAMES[well]) },
      }))
      // Without a force the wells are alike, and their stays together have the smaller errors.
      return constantValue(one.point.force) !== 0 && wells.some(({ stays }) => stays)
        ? wells
        : [{ stays: residenceOf(totals), rate: numbers.switching_rate.value, variant }]
    })
    const marks = curves.flatMap(({ stays, rate, variant }): Mark[] => {
      if (!stays) return []
      const { from, to, density, densitySem } = stays
      const [low, high] = [-1, 1].map((side) => density.map((value, i) => value + side * densitySem[i]))
      const t = evenly(to[0] / 4, to[to.length - 1], 200)
      return [
        {
          kind: 'line',
          name: { key: 'exponential', label: 'Exponential of the measured rate' },
          variant: variant.name,
          style: lawStyle(1),
          guide: true,
          x: t,
          y: t.map((time) => rate * Math.exp(-rate * time)),
        },
        {
          kind: 'dots',
          ...methodLook(SIMULATION, variant),
          x: from.map((start, i) => start + placeIn(to[i] - start, rate)),
          y: density,
          low,
          high,
        },
      ]
    })
    return {
      x: { label: 'Time from one switch to the next' },
      y: { label: 'Probability density' },
      marks,
      notes: [
        'Each symbol is the mean over a bin, with one standard error. Stays that the end of the run cut short are allowed for.',
      ],
      missing:
        counted.length > 0
          ? {
              kind: 'no-stays',
              cause:
                curves.length > 0
                  ? 'No trajectory has switched twice.'
                  : 'The flux gives only the mean stay in each well. Single stays have to be counted.',
              remedy: FREQUENT_SWITCHES,
            }
          : undefined,
    }
  },
}
