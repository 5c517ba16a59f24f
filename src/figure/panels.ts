// What the panels of one figure have in common: their letters, a caption, and perhaps a legend.
import { IN_LABELS } from '../engine/experiment/words'
import { wordCaution } from '../engine/measure/warning'
import type { Path } from './draw/pen'
import type { Figure, LegendEntry } from './figure'

export function panelLetter(index: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + index)
}

const identityOf = ({ label, style, swatch }: LegendEntry) =>
  JSON.stringify([label, style.colour.light, style.dash, style.symbol, swatch])

/** The legend that serves every panel, if one has all the entries of the others, with the same looks. */
export function sharedLegend(legends: LegendEntry[][]): LegendEntry[] | undefined {
  const distinct = new Set(legends.flat().map(identityOf))
  return legends.find((legend) => new Set(legend.map(identityOf)).size === distinct.size)
}

function sentencesOf(figure: Figure, common: string[]): string[] {
  const { x, y, key, remarks, warnings, status } = figure
  const own = figure.parameters.filter((one) => !common.includes(one))
  return [
    `${y.label} against ${x.label.replace(/^[A-Z](?=[a-z]{2})/, (first) => first.toLowerCase())}.`,
    common.length > 0 && `Parameters: ${common.join(', ')}.`,
    own.length > 0 && `${own.join(', ')}.`,
    status && `The result is ${status}.`,
    ...key,
    ...remarks,
    // The reader of a paper has no use for the remedy.
    ...warnings.map((one) =>
      wordCaution({ ...one, warning: { ...one.warning, remedy: undefined } }, IN_LABELS),
    ),
  ].filter((sentence) => typeof sentence === 'string')
}

/** What is true of all the panels comes first, and then what is true of each. */
export function captionOf(heading: string, figures: Figure[], paths: Path[]): string {
  const inAll = (lists: string[][]) => lists[0].filter((one) => lists.every((list) => list.includes(one)))
  const common = inAll(figures.map(({ parameters }) => parameters))
  const said = figures.map((figure) => sentencesOf(figure, common))
  const [shared, marks] = [inAll(said), figures.flatMap((figure) => figure.marks)]
  return [
    heading.replace(/[^.?!]$/, '$&.'),
    ...shared,
    marks.some((mark) => mark.kind === 'line' && mark.style.symbol && !mark.unjoined) &&
      'Along a curve, symbols mark some of the simulation’s samples, and a faint line joins them all.',
    paths.some((path) => path.envelope) && 'Shading is the envelope of swings too fast to draw.',
    paths.some((path) => path.pointer) && 'Open arrowheads at the edge point to data beyond the axes.',
    ...said.map((sentences, i) => {
      const own = sentences.filter((sentence) => !shared.includes(sentence))
      return own.length > 0 && `(${panelLetter(i)}) ${own.join(' ')}`
    }),
  ]
    .filter(Boolean)
    .join(' ')
}
