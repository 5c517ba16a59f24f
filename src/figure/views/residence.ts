import { residenceOf } from '../../engine/measure/switching/index'
import { SIMULATION } from '../../engine/model/methods'
import type { Mark } from '../figure'
import { needSwitching, switchingAt, switchingTable } from '../gathered'
import { evenly } from '../quantities'
import { eachPoint, methodLook, type View } from '../scene'
import { lawStyle } from '../style'

/** Where in a bin an exponential of this rate has its mean. At its middle, a wide bin's dot would seem too high. */
const placeIn = (width: number, rate: number) => -Math.log(-Math.expm1(-rate * width) / (rate * width)) / rate

export const residence: View = {
  label: 'Residence times',
  start: { log_y: true },
  options: () => [],
  draw({ plotted, experiment }) {
    const marks = eachPoint(plotted).flatMap((one): Mark[] => {
      const found = switchingAt(one)
      const stays = found && residenceOf(found.totals)
      if (!stays) return []
      const { from, to, density, densitySem } = stays
      const [low, high] = [-1, 1].map((side) => density.map((value, i) => value + side * densitySem[i]))
      const t = evenly(to[0] / 4, to[to.length - 1], 200)
      return [
        {
          kind: 'line',
          name: { key: 'exponential', label: 'Exponential of the measured rate' },
          variant: one.variant.name,
          style: lawStyle(1),
          guide: true,
          x: t,
          y: t.map((time) => found.rate * Math.exp(-found.rate * time)),
        },
        {
          kind: 'dots',
          ...methodLook(SIMULATION, one.variant),
          x: from.map((start, i) => start + placeIn(to[i] - start, found.rate)),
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
      tables: [switchingTable(plotted)],
      notes: [
        'Each dot is the mean over a bin, with one standard error. Stays that the end of the run cut short are allowed for.',
      ],
      missing: plotted.some(switchingAt)
        ? 'No trajectory has switched twice. Run for longer, or take fewer spins.'
        : needSwitching(experiment),
    }
  },
}
