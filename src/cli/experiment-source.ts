import { stat } from 'node:fs/promises'
import { parse } from 'node:path'
import type { Experiment } from '../engine/experiment/schema'
import { readExperiment, readExperimentFrom } from '../project/read-experiment'
import { exists } from './output'
import { warn } from './terminal'

export interface Source {
  experiment: Experiment
  /** Where the results go if the user does not say. Absent for standard input. */
  output?: string
  builtIn?: boolean
}

async function freeName(stem: string): Promise<string> {
  for (let copy = 1; ; copy++) {
    const name = `${stem}${copy === 1 ? '' : `-run-${copy}`}.glauber`
    if (!(await exists(name))) return name
  }
}

/**
 * The experiment in a file, on standard input for `-`, or else the example of that name. Each run of an
 * example gets a new file, unless `sameFile`.
 */
export async function loadExperiment(argument: string, sameFile = false): Promise<Source> {
  if (argument === '-') return { experiment: await readExperimentFrom(process.stdin, 'standard input', warn) }
  if (/^[\w-]+$/.test(argument) && !(await stat(argument).catch(() => undefined))?.isFile()) {
    const { EXAMPLES, GALLERY, exampleExperiment } = await import('../engine/gallery')
    if ([...GALLERY, ...EXAMPLES].some(({ files }) => files.includes(argument))) {
      const output = sameFile ? `${argument}.glauber` : await freeName(argument)
      return { experiment: exampleExperiment(argument), output, builtIn: true }
    }
  }
  const { ext } = parse(argument)
  const stem = /^\.(toml|json|txt)$/i.test(ext) ? argument.slice(0, -ext.length) : argument
  return { experiment: await readExperiment(argument, warn), output: `${stem}.glauber` }
}
