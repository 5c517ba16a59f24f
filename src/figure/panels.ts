// What the panels of one figure have in common: their letters, a caption, and perhaps a legend.
import { groupedBy } from '../engine/collections'
import { IN_LABELS } from '../engine/experiment/words'
import { wordCaution } from '../engine/measure/warning'
import type { Path } from './draw/pen'
import type { Figure, LegendEntry } from './figure'

export function panelLetter(index: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + index)
}

/** "a–c, e" for the panels 0, 1, 2 and 4. */
function letters(panels: number[]): string {
  const inner = (panel: number) => panels.includes(panel - 1) && panels.includes(panel + 1)
  const parts = panels.map((panel) => (inner(panel) ? '–' : panelLetter(panel)))
  return parts.join(', ').replace(/(, –)+, /g, '–')
}

const identityOf = ({ label, style, swatch }: LegendEntry) =>
  JSON.stringify([label, style.colour.light, style.dash, style.symbol, swatch])

/** The legend that serves every panel, if one has all the entries of the others, with the same looks. */
export function sharedLegend(legends: LegendEntry[][]): LegendEntry[] | undefined {
  const distinct = new Set(legends.flat().map(identityOf))
  return legends.find((legend) => new Set(legend.map(identityOf)).size === distinct.size)
}

function sentencesOf(figure: Figure, paths: Path[], common: string[]): string[] {
  const { x, y, marks, key, remarks, warnings, status } = figure
  const own = figure.parameters.filter((one) => !common.includes(one))
  return [
    `${y.label} against ${x.label.replace(/^[A-Z](?=[a-z]{2})/, (first) => first.toLowerCase())}.`,
    common.length > 0 && `Parameters: ${common.join(', ')}.`,
    own.length > 0 && `${own.join(', ')}.`,
    status && `This is of ${/^[aeiou]/.test(status) ? 'an' : 'a'} ${status}.`,
    marks.some((mark) => mark.kind === 'line' && mark.style.symbol && !mark.unjoined) &&
      'Symbols mark some of the simulation’s samples, and a faint line joins them all.',
    ...key,
    paths.some((path) => path.envelope) && 'Shading is the envelope of swings too fast to draw.',
    paths.some((path) => path.pointer) && 'Open arrowheads at the edge point to data beyond the axes.',
    ...remarks,
    // The reader of a paper has no use for the remedy.
    ...warnings.map((one) =>
      wordCaution({ ...one, warning: { ...one.warning, remedy: undefined } }, IN_LABELS),
    ),
  ].filter((sentence) => typeof sentence === 'string')
}

/** Each sentence once, with the letters of its panels unless it is true of all. */
export function captionOf(heading: string, panels: { figure: Figure; paths: Path[] }[]): string {
  const lists = panels.map(({ figure }) => figure.parameters)
  const common = lists[0].filter((one) => lists.every((list) => list.includes(one)))
  const said = panels.flatMap(({ figure, paths }, panel) =>
    [...new Set(sentencesOf(figure, paths, common))].map((sentence) => ({ sentence, panel })),
  )
  const whose = groupedBy(said, ({ sentence }) => sentence).map((same) => ({
    sentence: same[0].sentence,
    rank: same.length < panels.length ? same.length : 0,
    label: same.length < panels.length ? `(${letters(same.map(({ panel }) => panel))}) ` : '',
  }))
  // What is true of all comes first, so that it is not read as part of a panel's.
  const groups = groupedBy(whose, ({ label }) => label).sort((a, b) => a[0].rank - b[0].rank)
  const parts = groups.map((group) => group[0].label + group.map(({ sentence }) => sentence).join(' '))
  return [heading.replace(/[^.?!]$/, '$&.'), ...parts].join(' ')
}
