// A drive adds sharp lines to the spectrum, at its frequency and its harmonics. They are no resonance.

const HARMONICS = 8
/** A bin is clear of a line once Hann's window leaks less than this share of its power into it. */
const MOST_LEAK = 0.02

/** The bins that the lines of a drive spoil. `frequency` is in bins. */
export function spoiledBins(density: Float64Array, frequency: number): Set<number> {
  const last = density.length - 1
  const spoiled = new Set<number>()
  for (let harmonic = 1; harmonic <= HARMONICS; harmonic++) {
    // A line beyond the last bin is folded back.
    const centre = last - Math.abs(last - ((harmonic * frequency) % (2 * last)))
    const at = (bin: number) => density[Math.max(1, Math.min(last, Math.round(bin)))]
    const line = Math.max(at(centre - 0.5), at(centre + 0.5))
    const beside = (bins: number) => Math.min(at(centre - bins), at(centre + bins))
    if (harmonic > 1 && line < 2 * Math.max(at(centre - 3), at(centre + 3))) continue
    let reach = 2
    while (reach < last && line / (Math.PI * reach * (reach * reach - 1)) ** 2 > MOST_LEAK * beside(reach))
      reach++
    for (let bin = Math.ceil(centre - reach); bin <= centre + reach; bin++) spoiled.add(bin)
  }
  return spoiled
}

/** With each run of spoiled bins bridged from its two sides, in equal ratios. */
export function bridged(density: Float64Array, spoiled: Set<number>): Float64Array {
  return density.map((value, bin) => {
    let [below, above] = [bin, bin]
    while (spoiled.has(below)) below--
    while (spoiled.has(above)) above++
    const [low, high] = [density[below] ?? density[above], density[above] ?? density[below]]
    return below === above ? value : low * (high / low) ** ((bin - below) / (above - below))
  })
}
