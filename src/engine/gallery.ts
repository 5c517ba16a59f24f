import { parse } from 'smol-toml'
import { parseExperiment } from './experiment/parse'
import type { Experiment } from './experiment/schema'
import type { Algorithm } from './model/parameters'

const EXAMPLE_TEXTS = import.meta.glob<string>('../../examples/*.toml', {
  query: '?raw',
  import: 'default',
  eager: true,
})

export type GallerySize = 'published' | 'quick'

export interface GalleryItem {
  /** `figure-4`, or the name of an example. */
  id: string
  /** The paper's number for it. */
  figure?: number
  title: string
  /** What it shows, in one line of its card. */
  line: string
  /** Its experiments, as file names in examples/ without `.toml`. */
  files: string[]
}

const figure = (number: number, title: string, line: string, parts = ['']): GalleryItem => ({
  id: `figure-${number}`,
  figure: number,
  title,
  line,
  files: parts.map((part) => `figure-${number}${part}`),
})

const example = (id: string, title: string, line: string): GalleryItem => ({ id, title, line, files: [id] })

/** The nine figures of arXiv:1007.1806. */
export const GALLERY: GalleryItem[] = [
  figure(1, 'Theories near θ = 1', 'Three approximations, as δ falls'),
  figure(2, 'Theories at low θ', 'Two approximations of the ringing'),
  figure(3, 'Collapse of the oscillation', 'The amplitude falls linearly to zero', ['', 'f']),
  figure(4, 'Critical relaxation', 'Slow settling just below θ = 1', ['a', 'b']),
  figure(5, 'The fast oscillation', 'x rings about C₁, and dies as exp(−τ)'),
  figure(6, 'Quench to low temperature', 'The chain orders as x rings on'),
  figure(7, 'Damping in an ordered chain', 'Few walls, so the ringing lasts'),
  figure(8, 'Held at zero by random spins', 'x settles where it is unstable', ['ab', 'c']),
  figure(9, 'Decay, then escape', 'Linear, exponential, then into a well', ['ab', 'c']),
]

/** The start page and `glauber examples` list these. A new item needs `npm run thumbnails -- NAME`. */
export const SHELVES: Record<string, GalleryItem[]> = {
  'The paper’s figures': GALLERY,
  'Equilibrium and fluctuations': [
    example('bifurcation', 'Bifurcation diagram', 'The rest position against θ'),
    example('equilibrium', 'Equilibrium and the H-theorem', 'A small ring reaches the exact P(x)'),
    example('variance', 'N·Var x across the transition', 'The fluctuations peak at θ = 1'),
    example('binder', 'Binder’s cumulant', 'Rings of all sizes cross at θ = 1'),
  ],
  'Quenches and cooling': [
    example('schedule', 'Quench, ramp and cycle', 'The order lags behind θ'),
    example('correlations', 'Growth of correlations', 'Their range grows as √t'),
    example('spread', 'The spread after a quench', 'Noise grows until the wells stop it'),
    example('cooling', 'Cooling through the transition', 'The Kibble–Zurek delay of ordering'),
    example('slow-cooling', 'Walls left by slow cooling', 'They fall with the exponent −1/4'),
  ],
  'Spectra, drives and work': [
    example('spectrum', 'The noise spectrum', 'A resonance, and a slow central peak'),
    example('resonance', 'Resonance', 'Gain and phase, either side of θ = 1'),
    example('hysteresis', 'Hysteresis against the rate', 'Slower ramps make narrower loops'),
    example('jarzynski', 'Jarzynski’s equality', 'Free energy from irreversible work'),
  ],
  'Escape and switching': [
    example('escape', 'Escape time against N', 'It grows as ln N, and then stops'),
    example('switching', 'Switching rate against N', 'Hops between wells, by Kramers’ law'),
    example('lifetimes', 'Lifetimes against the force', 'Each well’s, far beyond counting'),
  ],
}

/** What goes past the paper. */
export const EXAMPLES = Object.values(SHELVES).flatMap((items) => (items === GALLERY ? [] : items))

/** What the quick size changes. It matters with real spins, or on a slow machine. */
const QUICK: Record<string, Partial<Experiment['stochastic']>> = {
  'figure-3f': { trajectories: 32 },
  // The wells are too shallow for a shorter ring.
  'figure-4a': { trajectories: 6 },
  'figure-4b': { spins: 2e5, trajectories: 16 },
  'figure-5': { spins: 2e5, trajectories: 50 },
  'figure-7': { trajectories: 16 },
  'figure-8ab': { spins: 2e7 },
  'figure-8c': { spins: 2e5 },
  'figure-9ab': { spins: 2e7 },
  equilibrium: { trajectories: 4000 },
  escape: { trajectories: 32 },
}

const inputOf = (file: string) => parse(EXAMPLE_TEXTS[`../../examples/${file}.toml`])

export function exampleExperiment(
  file: string,
  size: GallerySize = 'published',
  algorithm?: Algorithm,
): Experiment {
  const input = inputOf(file)
  const changes = { ...(size === 'quick' && QUICK[file]), ...(algorithm && { algorithm }) }
  return parseExperiment({ ...input, stochastic: { ...(input.stochastic as object), ...changes } })
}

export function galleryExperiments(
  item: GalleryItem,
  size: GallerySize,
  algorithm?: Algorithm,
): Experiment[] {
  return item.files.map((file) => exampleExperiment(file, size, algorithm))
}

/** The first paragraph of its notes, which says what to see. */
export function whatToSee(item: GalleryItem): string {
  return String(inputOf(item.files[0]).notes).split('\n')[0]
}

const folded = (text: string) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll('’', "'")
    .replaceAll('–', '-')
    .replaceAll('θ', 'theta')
    .replaceAll('δ', 'delta')

/** The shelves with only the items that have every word of `query`, in their names or their notes. */
export function searchShelves(query: string): [title: string, items: GalleryItem[]][] {
  const words = folded(query).split(/\s+/)
  return Object.entries(SHELVES).flatMap(([shelf, all]) => {
    const items = all.filter((item) => {
      const text = folded([shelf, item.id, item.title, item.line, whatToSee(item)].join(' '))
      // A bare number is that of a figure, and not any digit of the notes.
      return words.every((word) => (/^\d$/.test(word) ? item.figure === Number(word) : text.includes(word)))
    })
    return items.length > 0 ? [[shelf, items]] : []
  })
}

/** What the application opens with. */
export function starterExperiment(): Experiment {
  return exampleExperiment('figure-6')
}
