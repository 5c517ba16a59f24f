import { strToU8 } from 'fflate'
import { spawnSync } from 'node:child_process'
import { describe, expect, it } from 'vitest'
import { bits } from '../../test/support/arbitraries'
import { projectWith, saved, tampered, unzipped } from '../../test/support/project-files'
import { itRequires, pythonWith } from '../../test/support/requires'
import { openProject, saveProject } from './file'

const SERIES = 'experiments/0/points/0/macroscopic/'
const firstSeries = (index, at = 0) => index.experiments[at].result.points[0].series[0]

function addExtras(index, entries) {
  const [entry] = index.experiments
  const series = firstSeries(index)
  const doubles = entries[`${SERIES}x.npy`]
  const integers = Buffer.from(Buffer.from(doubles).toString('latin1').replace('<f8', '<i8'), 'latin1')
  Object.assign(entries, {
    [`${SERIES}smooth.npy`]: doubles,
    [`${SERIES}counts.npy`]: new Uint8Array(integers),
    'experiments/0/sketch.svg': strToU8('<svg/>'),
    'notes/résumé.txt': strToU8('mine'),
    'mine.npy': doubles,
    'empty.npy': new Uint8Array(0),
  })
  Object.assign(series.columns, {
    smooth: { $array: `${SERIES}smooth` },
    counts: { $array: `${SERIES}counts` },
  })
  Object.assign(series, { fit: { rate: { $number: 'NaN' }, of: series.columns.x, lost: { $array: 'gone' } } })
  series.provenance.checked = [true]
  series.profile.by = { $array: 'mine' }
  entry.result.points[0].values.field = 2
  entry.result.provenance.host = null
  entry.result.experiment.model.remark = 'warm'
  entry.experiment.lab = { book: 4 }
  entry.tags = ['a']
  index.extras = JSON.parse('{"__proto__": {"polluted": 1}}')
}

describe('what a user added to a file', () => {
  it('is passed over, and kept by one save after another', async () => {
    const path = await tampered(addExtras)
    const before = unzipped(path)
    for (let saves = 0; saves < 2; saves++) {
      const project = await openProject(path)
      await saveProject(path, project)
      expect(bits(project.experiments)).toEqual(bits(projectWith().experiments))
      expect(unzipped(path)).toEqual(before)
    }
  })

  it('moves with its experiment, and stays through the rebuilding of its result', async () => {
    const path = await tampered(addExtras)
    const [rebuilt] = projectWith().experiments
    await saveProject(path, { ...(await openProject(path)), experiments: [{ ...rebuilt, id: 'b' }, rebuilt] })
    const { index, entries } = unzipped(path)
    const moved = 'experiments/1/points/0/macroscopic/counts'
    expect(firstSeries(index, 0).columns.counts).toBeUndefined()
    expect(firstSeries(index, 1).columns.counts).toEqual({ $array: moved })
    expect(Object.keys(entries).filter((name) => /counts|sketch/.test(name))).toEqual([
      `${moved}.npy`,
      'experiments/1/sketch.svg',
    ])
  })

  it('ends with the result or the experiment that it was under, and with nothing else', async () => {
    const path = await tampered(addExtras)
    const project = await openProject(path)
    const [again] = projectWith().experiments
    again.result.provenance.started = 'later'
    await saveProject(path, { ...project, experiments: [again] })
    const { index, entries } = unzipped(path)
    expect([index.experiments[0].tags, firstSeries(index).fit]).toEqual([['a'], undefined])
    expect(Object.keys(entries).filter((name) => /counts|sketch/.test(name))).toEqual([
      'experiments/0/sketch.svg',
    ])
    await saveProject(path, { ...project, experiments: [] })
    expect(Object.keys(unzipped(path).entries)).toEqual(['notes/résumé.txt', 'mine.npy', 'empty.npy'])
  })

  it('makes way for an array of the project’s that needs its name', async () => {
    const name = 'experiments/1/points/0/t.npy'
    const path = await tampered((_, entries) => (entries[name] = strToU8('mine')))
    const project = await openProject(path)
    project.experiments.push({ ...project.experiments[0], id: 'b' })
    await saveProject(path, project)
    expect(unzipped(path).entries[`added/${name}`]).toEqual(strToU8('mine'))
    expect(bits((await openProject(path)).experiments)).toEqual(bits(project.experiments))
  })

  const python = pythonWith('numpy')
  itRequires(Boolean(python), 'Python with NumPy')('is kept however Python packed it', async () => {
    const path = await saved()
    const run = (script) => {
      const { stdout, stderr } = spawnSync(python, ['-c', `import numpy, sys, zipfile\n${script}`, path])
      return `${stdout}${stderr}`
    }
    const add = `
with zipfile.ZipFile(sys.argv[1], 'a', zipfile.ZIP_BZIP2) as file, file.open('mine.npy', 'w', force_zip64=True) as out:
    numpy.save(out, numpy.arange(300000).reshape(3, -1).T)`
    expect(run(add)).toBe('')
    await saveProject(path, await openProject(path))
    expect(run(`print(numpy.load(sys.argv[1])['mine'][-1].tolist())`)).toBe('[99999, 199999, 299999]\n')
  })
})
