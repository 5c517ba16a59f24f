import { isUtf8 } from 'node:buffer'
import { createReadStream } from 'node:fs'
import { extname } from 'node:path'
import { keysAt } from '../engine/experiment/inspect'
import { parseExperiment } from '../engine/experiment/parse'
import type { Experiment } from '../engine/experiment/schema'
import { formatBytes } from '../engine/format'
import { InputError } from '../engine/input-error'
import { FILE_LIMITS } from './limits'
import { causeOf, codeOf } from './system-error'
import { decodeText } from './text/decode'
import { parseJson, parseToml } from './text/syntax'
import { tidy, type TextFormat } from './text/tidy'

function limitSize(bytes: number): void {
  if (bytes <= FILE_LIMITS.experimentBytes) return
  throw new InputError(
    `Its size is over the limit of ${formatBytes(FILE_LIMITS.experimentBytes)} for an experiment.`,
  )
}

/** Gives each key the schema's letter case. */
function foldKeys(value: unknown, path: (string | number)[]): unknown {
  // A whole number past 2⁵³ is out of every range, and the schema will say so.
  if (typeof value === 'bigint') return Number(value)
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  // Dotted keys nest without brackets.
  if (path.length >= FILE_LIMITS.nesting) {
    throw new InputError(`The nesting is deeper than the limit of ${FILE_LIMITS.nesting} levels.`)
  }
  if (Array.isArray(value)) return value.map((item, index) => foldKeys(item, [...path, index]))
  const known = keysAt(path)
  const written = new Map<string, string>()
  const fields = Object.entries(value).map(([given, item]) => {
    const name = known.find((key) => key.toLowerCase() === given.trim().toLowerCase()) ?? given
    if (written.has(name)) {
      const key = [...path.filter((part) => typeof part === 'string'), name].join('.')
      const message = `${key} is given twice, as ${written.get(name)} and as ${given}. Keep one.`
      throw new InputError([{ key, message }])
    }
    written.set(name, given)
    return [name, foldKeys(item, [...path, name])]
  })
  return Object.fromEntries(fields)
}

export function parseExperimentText(text: string, format: TextFormat): Experiment {
  limitSize(text.length)
  const strict = tidy(text, format)
  if (!strict.trim()) throw new InputError('The experiment is empty. It needs theta, delta and an end time.')
  return parseExperiment(foldKeys((format === 'toml' ? parseToml : parseJson)(strict), []))
}

function parseBytes(bytes: Buffer, name: string): Experiment {
  const text = decodeText(bytes)
  const json = extname(name).toLowerCase() === '.json' || /^\s*(```json|\{)/.test(text)
  try {
    return parseExperimentText(text, json ? 'json' : 'toml')
  } catch (error) {
    // UTF-16 has zero bytes. Anything else that is not UTF-8 was a guess, which may be what went wrong.
    if (!(error instanceof InputError) || isUtf8(bytes) || bytes.includes(0)) throw error
    const message = 'It is not UTF-8, and was read as Windows-1252. If that is wrong, save it as UTF-8.'
    throw new InputError([...error.problems, { key: '', message }])
  }
}

/** Reads an experiment from any stream of bytes. Messages begin with `name`. */
export async function readExperimentFrom(source: AsyncIterable<Buffer>, name: string): Promise<Experiment> {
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
    return parseBytes(Buffer.concat(chunks), name)
  } catch (error) {
    if (codeOf(error)) throw new InputError(`Cannot read ${name}: ${causeOf(error)}.`)
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.problems.map(({ key, message }) => ({ key, message: `${name}: ${message}` })))
  }
}

export function readExperiment(path: string): Promise<Experiment> {
  return readExperimentFrom(createReadStream(path), path)
}
