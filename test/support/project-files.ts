import { strToU8, unzipSync, zipSync } from 'fflate'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseExperiment } from '../../src/engine/experiment/parse'
import { expandPoints } from '../../src/engine/experiment/point'
import { sampleTimes } from '../../src/engine/experiment/samples'
import { saveProject } from '../../src/project/file'
import { scratch } from './scratch'

export function unzipped(path: string) {
  const { 'project.json': json, ...entries } = unzipSync(readFileSync(path))
  return { index: JSON.parse(Buffer.from(json).toString()), entries }
}

export function projectWith(samples = 3, count = 1) {
  const experiment = parseExperiment({
    methods: ['macroscopic'],
    model: { delta: 1 },
    time: { end: 2, samples },
    sweep: { theta: { from: 1, to: 2, count } },
  })
  const points = expandPoints(experiment).map((point) => {
    const t = sampleTimes(point)
    const c = { rows: 2, columns: 3, data: new Float64Array([1, 2, 3, 4, 5, NaN]) }
    const columns = { x: t.map((time) => time * point.theta), v: t, c1: t, c2: t, amplitude: t }
    const profile = { t: new Float64Array(2), c }
    const series = { method: 'macroscopic', state: 'complete', notes: [], provenance: {}, columns, profile }
    return { values: point.values, t, series: [series] }
  })
  const provenance = { version: '0.1.0', versions: ['0.1.0'], started: '', seconds: 0, workers: 1 }
  return {
    experiments: [{ id: 'a', experiment, result: { experiment, state: 'complete', points, provenance } }],
  }
}

export async function saved(project = projectWith()) {
  const path = join(scratch(), 'résultat 1.glauber')
  await saveProject(path, project)
  return path
}

/** A project zipped again, with deflate, after `change` has had its way with the index and the entries. */
export async function tampered(change, project = projectWith()) {
  const path = await saved(project)
  const { index, entries } = unzipped(path)
  change(index, entries)
  writeFileSync(path, zipSync({ 'project.json': strToU8(JSON.stringify(index)), ...entries }))
  return path
}
