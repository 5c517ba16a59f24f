import { InvalidArgumentError, Option } from 'commander'
import { DOTTED_THOUSANDS, thousandsWarning, withoutRounding, type Range } from '../engine/experiment/field'
import { allowedAt } from '../engine/experiment/inspect'
import type { Shard } from '../engine/result'
import { DEFAULT_CHECKPOINT_SECONDS } from '../runner/checkpoints'
import { warn } from './terminal'

const MOST_SHARDS = 100_000

/** A parser for an option's value. As in an experiment, 1e6 and 1_000_000 are whole numbers. */
export function numberOption(min: number, max: number, kind: 'number' | 'whole number' = 'number') {
  return (text: string): number => {
    const plain = text.replace(/(?<=\d)_(?=\d)/g, '').replaceAll('−', '-')
    const given = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN
    const value = kind === 'number' ? given : withoutRounding(given)
    if (kind === 'whole number' && DOTTED_THOUSANDS.test(plain)) warn(thousandsWarning(plain))
    if (value >= min && value <= max && (kind === 'number' || Number.isInteger(value))) return value
    const range = max === Number.MAX_VALUE ? '' : ` from ${min} to ${max}`
    const comma = text.includes(',') ? ' Write it with no decimal comma or separator.' : ''
    throw new InvalidArgumentError(`It must be a ${kind}${range}.${comma}`)
  }
}

/** A parser for an option that stands for a key of an experiment, and takes the same numbers. */
export function numberOptionFor(...path: (string | number)[]): (text: string) => number {
  const { min, max, integer } = allowedAt(path)?.range as Range
  return numberOption(min, max, integer ? 'whole number' : 'number')
}

export const anyNumber = numberOption(-Number.MAX_VALUE, Number.MAX_VALUE)
export const shardCount = numberOption(1, MOST_SHARDS, 'whole number')

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? []
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count }
  throw new InvalidArgumentError(
    `It must be I/N, such as 2/8, with I from 1 to N and N at most ${MOST_SHARDS}.`,
  )
}

export const workersOption = (): Option =>
  new Option('-w, --workers <count>', 'threads to compute on (default: the CPUs granted)').argParser(
    numberOption(1, 1024, 'whole number'),
  )

export const checkpointOption = (): Option =>
  new Option('--checkpoint-every <seconds>', 'time between checkpoints')
    .argParser(numberOption(0.01, 1e6))
    .default(DEFAULT_CHECKPOINT_SECONDS)

export const forceOption = (): Option => new Option('-f, --force', 'replace files that exist')

export const resumeOption = (): Option =>
  new Option('--resume', 'if the output exists, keep what it holds and compute the rest').conflicts('force')

export const quietOption = (): Option =>
  new Option('-q, --quiet', 'leave out all messages but warnings and errors').helpGroup('Options:')

export const experimentOption = (absent: string): Option =>
  new Option(
    '-e, --experiment <which>',
    `one of the project's experiments, by number or title (default: ${absent})`,
  )

/** A block of examples for the end of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  glauber ${line}`).join('\n')}`
}
