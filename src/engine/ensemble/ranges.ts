/** Half-open ranges of units. A list of them is sorted, and none touches the next. */
export type Range = [from: number, to: number]

export function withRange(ranges: Range[], [from, to]: Range): Range[] {
  if (from >= to) return ranges
  const touching = ranges.filter(([start, end]) => start <= to && end >= from)
  const joined: Range = [Math.min(from, touching[0]?.[0] ?? from), Math.max(to, touching.at(-1)?.[1] ?? to)]
  return [...ranges.filter(([, end]) => end < from), joined, ...ranges.filter(([start]) => start > to)]
}

/** The parts of `whole` that the ranges leave uncovered. */
export function gapsIn(whole: Range, ranges: Range[]): Range[] {
  const starts = [whole[0], ...ranges.map(([, end]) => Math.max(whole[0], end))]
  const ends = [...ranges.map(([start]) => Math.min(whole[1], start)), whole[1]]
  return starts.map((start, i): Range => [start, ends[i]]).filter(([from, to]) => from < to)
}

export function sizeOf(ranges: Range[]): number {
  return ranges.reduce((size, [from, to]) => size + to - from, 0)
}
