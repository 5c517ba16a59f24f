/** The names of the closed-form laws. Help has an entry for each, and the window links a name to it wherever it shows one. */
export const LAW_NAMES = {
  rest: 'Rest position',
  'critical-rest': 'Square-root law',
  'critical-relaxation': 'Critical relaxation',
  'critical-decay': 'Near-critical decay',
  'zero-temperature': 'Zero-temperature solution',
  'zero-temperature-tail': 'Coarsening tail',
  'well-decay': 'Damping in a well',
  'cold-decay': 'Low-temperature decay',
  'random-decay': 'Random-spin decay',
  'linear-decay': 'Linear decay',
  collapse: 'Collapse time',
  'clamped-chain': 'Glauber chain',
  susceptibility: 'Linear response',
  'cooling-delay': 'Delay of ordering',
  instability: 'Instability of x = 0',
}

export type LawName = keyof typeof LAW_NAMES
