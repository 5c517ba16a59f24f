import { createReadStream } from 'node:fs'
import { extname } from 'node:path'
import { parseExperiment } from '../engine/experiment/parse'
import type { Experiment } from '../engine/experiment/schema'
import { formatBytes } from '../engine/format'
import { InputError } from '../engine/input-error'
import { PARAMETERS, pathOf, SECTIONS } from '../engine/model/parameters'
import { FILE_LIMITS } from './limits'
import { causeOf, codeOf } from './system-error'
import { decodeText } from './text/decode'
import { normalise, type Path } from './text/normalise'
import { slipsIn } from './text/slips'
import { parseText, type Source } from './text/syntax'
import { tidy, type TextFormat } from './text/tidy'

/** Is told of each likely slip in text that is valid all the same. */
export type Warn = (message: string) => void

const ignore: Warn = () => undefined

/** A brace, perhaps after a code fence or a comment. Standard input has no name to tell its format by. */
const STARTS_AS_JSON = /^\s*(```json|\{|\/[/*][^]*\n[ \t]*\{)/

function limitSize(bytes: number): void {
  if (bytes <= FILE_LIMITS.experimentBytes) return
  throw new InputError(
    `Its size is over the limit of ${formatBytes(FILE_LIMITS.experimentBytes)} for an experiment.`,
  )
}

/** The values in a text that holds the part of an experiment at `root`. They are not yet checked. */
export function readValues(source: Source, root: Path, warn: Warn): unknown {
  limitSize(source.text.length)
  const strict = { ...source, text: tidy(source.text, source.format) }
  if (!strict.text.trim())
    throw new InputError('The experiment is empty. It needs theta, delta, and either measure or an end time.')
  const values = normalise(parseText(strict), root)
  for (const slip of slipsIn(strict, root)) warn(slip)
  return values
}

/** These tables record nothing without their first key. A program that writes out every table means nothing by them. */
function* idleTables(values: unknown): Generator<string> {
  const tables = Object(values) as Record<string, object | undefined>
  if (Object.keys(SECTIONS).every((section) => tables[section])) return
  for (const name of ['profileTimes', 'escapeThreshold', 'spectrumFrom', 'switchMethod'] as const) {
    const [section] = pathOf(name)
    if (tables[section] && Object.keys(tables[section]).length === 0)
      yield `[${section}] is empty, so nothing is recorded for it. Give ${PARAMETERS[name].key}.`
  }
}

/** The warnings come first, since a slip may be why the experiment is refused. */
export function parseExperimentText(text: string, format: TextFormat, warn = ignore): Experiment {
  const values = readValues({ text, format }, [], warn)
  for (const message of idleTables(values)) warn(message)
  return parseExperiment(values)
}

function parseBytes(bytes: Buffer, name: string, warn: Warn): Experiment {
  const { text, guessed } = decodeText(bytes)
  const format = extname(name).toLowerCase() === '.json' || STARTS_AS_JSON.test(text) ? 'json' : 'toml'
  // Tidying takes out the comments and the typeset punctuation, where a wrong guess does no harm.
  const lines = guessed.length > 0 ? tidy(text, format).split('\n') : []
  const garbled = guessed.find((index) => /[^\t -~]/.test(lines[index] ?? ''))
  if (garbled !== undefined) {
    const start = Math.max(0, lines[garbled].search(/[^\t -~]/) - 40)
    warn(
      `Line ${garbled + 1} is not UTF-8, and is read as Windows-1252: ${lines[garbled].slice(start, start + 80).trim()}. ` +
        'If that is not what you wrote, save the file as UTF-8.',
    )
  }
  return parseExperimentText(text, format, warn)
}

/** Reads an experiment from any stream of bytes. Messages begin with `name`. */
export async function readExperimentFrom(
  source: AsyncIterable<Buffer>,
  name: string,
  warn = ignore,
): Promise<Experiment> {
  try {
    const chunks: Buffer[] = []
    let bytes = 0
    for await (const chunk of source) {
      if (bytes === 0 && chunk.toString('latin1', 0, 4) === 'PK\x03\x04') {
        throw new InputError('It is a ZIP archive, such as a project, and not an experiment in TOML or JSON.')
      }
      limitSize((bytes += chunk.length))
      chunks.push(chunk)
    }
    return parseBytes(Buffer.concat(chunks), name, (message) => warn(`${name}: ${message}`))
  } catch (error) {
    if (codeOf(error)) throw new InputError(`Cannot read ${name}: ${causeOf(error)}.`)
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.problems.map(({ key, message }) => ({ key, message: `${name}: ${message}` })))
  }
}

export function readExperiment(path: string, warn = ignore): Promise<Experiment> {
  return readExperimentFrom(createReadStream(path), path, warn)
}
