import { switching } from '../../engine/measure/switching/index'
import { residenceOf } from '../../engine/measure/switching/residence'
import { SIMULATION } from '../../engine/model/methods'
import type { Mark } from '../figure'
import { evenly } from '../quantities'
import { methodLook, simulatedFindings, type View } from '../scene'
import { lawStyle } from '../style'

/** Where in a bin an exponential of this rate has its mean. At its middle, a wide bin's dot would seem too high. */
const placeIn = (width: number, rate: number) => -Math.log(-Math.expm1(-rate * width) / (rate * width)) / rate

export const residence: View = {
  label: 'Residence times',
  start: { log_y: true },
  options: () => [],
  draw(scene) {
    const counted = simulatedFindings(switching, scene)
    const marks = counted.flatMap(({ found, ...one }): Mark[] => {
      const [stays, rate] = [residenceOf(found.totals), found.numbers.switching_rate.value]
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
          y: t.map((time) => rate * Math.exp(-rate * time)),
        },
        {
          kind: 'dots',
          ...methodLook(SIMULATION, one.variant),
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
        'Each dot is the mean over a bin, with one standard error. Stays that the end of the run cut short are allowed for.',
      ],
      missing:
        counted.length > 0
          ? 'No trajectory has switched twice. Run for longer, or take fewer spins.'
          : undefined,
    }
  },
}
