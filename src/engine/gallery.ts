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
  /** Its experiments, as file names in examples/ without `.toml`. */
  files: string[]
}

const figure = (number: number, title: string, parts = ['']): GalleryItem => ({
  id: `figure-${number}`,
  figure: number,
  title,
  files: parts.map((part) => `figure-${number}${part}`),
})

const example = (id: string, title: string): GalleryItem => ({ id, title, files: [id] })

/** The nine figures of arXiv:1007.1806. */
export const GALLERY: GalleryItem[] = [
  figure(1, 'Approximations near the critical point'),
  figure(2, 'Approximations at low temperature'),
  figure(3, 'Collapse of the oscillation', ['', 'f']),
  figure(4, 'Critical relaxation', ['a', 'b']),
  figure(5, 'The fast oscillation'),
  figure(6, 'Quench to low temperature'),
  figure(7, 'Slow damping in an ordered chain'),
  figure(8, 'Held at zero by random spins', ['ab', 'c']),
  figure(9, 'Decay, then escape', ['ab', 'c']),
]

/** What goes past the paper. */
export const EXAMPLES: GalleryItem[] = [
  example('schedule', 'Quench, ramp and cycle'),
  example('bifurcation', 'Bifurcation diagram'),
  example('equilibrium', 'Equilibrium and the H-theorem'),
  example('correlations', 'Growth of correlations'),
  example('escape', 'Escape time against N'),
  example('hysteresis', 'Hysteresis against the rate'),
  example('resonance', 'Resonance across the transition'),
  example('jarzynski', 'Jarzynski’s equality'),
  example('cooling', 'Cooling through the transition'),
  example('spread', 'The spread after a quench'),
  example('variance', 'N·Var x across the transition'),
  example('binder', 'Binder’s cumulant'),
  example('spectrum', 'The noise spectrum across the transition'),
  example('switching', 'Switching rate against N'),
  example('lifetimes', 'Lifetimes against the force'),
]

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

export function exampleExperiment(
  file: string,
  size: GallerySize = 'published',
  algorithm?: Algorithm,
): Experiment {
  const input = parse(EXAMPLE_TEXTS[`../../examples/${file}.toml`])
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
  return exampleExperiment(item.files[0]).notes.split('\n')[0]
}

/** What the application opens with. */
export function starterExperiment(): Experiment {
  return exampleExperiment('figure-6')
}
