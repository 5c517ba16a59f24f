import { CLOSED_FORM_METHOD } from '../../engine/measure/spectrum/closed-form'
import type { Peak } from '../../engine/measure/spectrum/peak'
import { isSimulation } from '../../engine/model/methods'
import { legendName } from '../../engine/model/parameters'
import type { Mark } from '../figure'
import { needSpectrum, peakTable, spectrumAt, warningsOver } from '../gathered'
import { methodLook, type View } from '../scene'
import { busiestParameter, connected, familiesAlong, familyDots } from '../sweeps'

function peakView(part: keyof Peak, label: string, axis: string): View {
  return {
    label,
    wholeSweep: true,
    options: () => ['against'],
    draw({ chart, plotted, experiment }) {
      const against = chart.against ?? busiestParameter(plotted) ?? 'theta'
      const { families, notes } = familiesAlong(plotted, against)
      const marks = families.flatMap((family): Mark[] => {
        const y = Float64Array.from(family.plotted, (one) => spectrumAt(one)?.predicted?.[part] ?? NaN)
        const predicted = connected({
          kind: 'dots',
          ...methodLook(CLOSED_FORM_METHOD, family.variant),
          x: family.x,
          y,
        })
        const measured = familyDots(
          family,
          (one, { method }) => (isSimulation(method) && spectrumAt(one)?.resonance[part]) || { value: NaN },
        )
        return y.some(Number.isFinite) ? [...predicted, ...measured] : measured
      })
      const reasons = warningsOver(plotted, (one) => {
        const resonance = spectrumAt(one)?.resonance
        return { warnings: Number.isNaN(resonance?.[part].value) ? [resonance?.reason] : [] }
      })
      return {
        x: { label: legendName(against) },
        y: { label: axis },
        marks,
        tables: [peakTable(plotted)],
        notes,
        remarks: [...reasons, ...warningsOver(plotted, spectrumAt)],
        missing: reasons[0] ?? needSpectrum(experiment),
      }
    },
  }
}

export const peakFrequency = peakView('frequency', 'Peak frequency', 'ω at the peak')
export const qualityFactor = peakView('quality', 'Quality factor', 'Quality factor Q')
