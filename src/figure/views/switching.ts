import { predictedSwitchingRate } from '../../engine/measure/switching/index'
import { isSimulation, METHODS, SIMULATION } from '../../engine/model/methods'
import { legendName, type SweepKey } from '../../engine/model/parameters'
import type { Mark } from '../figure'
import { needSwitching, switchingAt, switchingTable, warningsOver } from '../gathered'
import { evenly } from '../quantities'
import type { View } from '../scene'
import { lawStyle } from '../style'
import { busiestParameter, familiesAlong, familyDots, type Family } from '../sweeps'

/** Smooth along N, where nothing else changes with it, and else through the family's points. */
function law({ plotted, x, variant }: Family, against: SweepKey): Mark[] {
  const [{ point }] = plotted
  const isSmooth =
    against === 'spins' &&
    x.length > 1 &&
    plotted.every((one) => one.point.theta === point.theta && one.point.delta === point.delta)
  const at = isSmooth ? evenly(x[0], x[x.length - 1], 200) : x
  const y = at.map(
    (spins, i) => predictedSwitchingRate(isSmooth ? { ...point, spins } : plotted[i].point) ?? NaN,
  )
  if (!y.some(Number.isFinite)) return []
  const name = { key: 'predicted', label: 'Eyring–Kramers law' }
  // Where no switch was seen, the law may lie hundreds of decades lower.
  return [
    {
      kind: at.length > 1 ? 'line' : 'dots',
      name,
      variant: variant.name,
      style: lawStyle(1),
      guide: at.length > 1,
      x: at,
      y,
    },
  ]
}

function upperBounds({ plotted, x, variant }: Family): Mark[] {
  const y = Float64Array.from(plotted, (one) => switchingAt(one)?.upperBound ?? NaN)
  const name = { key: 'upper-bound', label: 'No switch: 95% upper bound' }
  const style = { ...METHODS[SIMULATION].style, corners: 3, shade: -0.4 }
  return y.some(Number.isFinite) ? [{ kind: 'dots', name, variant: variant.name, style, x, y }] : []
}

export const switching: View = {
  label: 'Switching rate',
  wholeSweep: true,
  start: { log_x: false, log_y: true },
  options: () => ['against'],
  draw({ chart, plotted, experiment }) {
    const against = chart.against ?? busiestParameter(plotted) ?? 'spins'
    const { families, notes } = familiesAlong(plotted, against)
    const measured = families.flatMap((family) =>
      familyDots(family, (one, { method }) => {
        const found = isSimulation(method) ? switchingAt(one) : undefined
        return found?.switches ? { value: found.rate, error: found.sem } : { value: NaN }
      }),
    )
    // Bars are drawn as factors. That of a single switch would reach down to zero, and take a log axis with it.
    for (const dots of measured) {
      const factors = dots.y.map((rate, i) => Math.exp((dots.high?.[i] ?? rate) / rate - 1))
      dots.low = dots.y.map((rate, i) => rate / factors[i])
      dots.high = dots.y.map((rate, i) => rate * factors[i])
    }
    const counted = families.filter((family) => family.plotted.some(switchingAt))
    const remarks = warningsOver(plotted, switchingAt)
    const lawless = plotted.some(({ point }) => predictedSwitchingRate(point) === undefined)
    return {
      x: { label: legendName(against) },
      y: { label: 'Switches for each unit of t' },
      marks: [
        ...counted.flatMap((family) => law(family, against)),
        ...measured,
        ...families.flatMap(upperBounds),
      ],
      tables: [switchingTable(plotted)],
      notes: [
        ...notes,
        ...(lawless ? ['The Eyring–Kramers law is given only at a constant θ below 1, with no force.'] : []),
      ],
      remarks,
      missing: remarks.at(-1) ?? needSwitching(experiment),
    }
  },
}
