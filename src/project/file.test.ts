import fc from 'fast-check'
import { strToU8, unzipSync, zipSync } from 'fflate'
import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { projectWith, saved, tampered, unzipped } from '../../test/support/project-files'
import { bits, projects } from '../../test/support/arbitraries'
import { itRequires, pythonWith } from '../../test/support/requires'
import { scratch } from '../../test/support/scratch'
import { InputError } from '../engine/input-error'
import { crc32, portableCrc32 } from './archive/crc32'
import { openProject, saveProject } from './file'

const python = pythonWith('numpy')

async function refusal(path) {
  const before = readFileSync(path)
  const error = await openProject(path).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(readFileSync(path).equals(before)).toBe(true)
  return error.message
}

describe('saving, then opening', () => {
  it('returns any project to the bit', async () => {
    const path = join(scratch(), 'any.glauber')
    const roundTrip = fc.asyncProperty(projects, async (project) => {
      await saveProject(path, project)
      expect(bits(await openProject(path))).toEqual(bits(project))
    })
    await fc.assert(roundTrip, { seed: 1, numRuns: 60 })
  })

  it('keeps arrays that span several blocks', async () => {
    const project = projectWith(300_001)
    const { points } = (await openProject(await saved(project))).experiments[0].result
    const bytes = ([{ series }]) => Buffer.from(series[0].columns.x.buffer)
    expect(bytes(points).equals(bytes(project.experiments[0].result.points))).toBe(true)
  })

  it('refuses to replace a file by what could not be opened', async () => {
    const path = await saved()
    const before = readFileSync(path)
    const project = projectWith()
    project.experiments[0].result.points[0].series[0].columns.x = new Float64Array(2)
    await expect(saveProject(path, project)).rejects.toThrow(/columns of the wrong shape/)
    expect(readFileSync(path)).toEqual(before)
    expect(readdirSync(join(path, '..'))).toHaveLength(1)
  })

  it.each([
    ['as it was', (name) => name],
    ['with backslashes', (name) => name.replaceAll('/', '\\')],
    ['from ./', (name) => `./${name}`],
    ['in a folder', (name) => `résultat 1/${name}`],
    ['in a folder, with backslashes', (name) => `.\\run\\${name.replaceAll('/', '\\')}`],
  ])('opens a project that was zipped again %s, without the litter', async (_, rename) => {
    const path = await saved()
    const files = Object.entries(unzipSync(readFileSync(path))).reverse()
    const litter = ['experiments/', '.DS_Store', 'experiments/0/Thumbs.db', '._project.json'].map(rename)
    const forks = files.map(([name]) => `__MACOSX/${rename(name).replace(/[^/]*$/, '._$&')}`)
    const entries = [
      ...[...litter, ...forks].map((name) => [name, new Uint8Array(name.length % 2)]),
      ...files.map(([name, bytes]) => [rename(name), bytes]),
    ]
    writeFileSync(path, zipSync(Object.fromEntries(entries)))
    expect(bits(await openProject(path))).toEqual(bits(projectWith()))
  })

  it('stacks a sweep of many short series, whatever its points lack, and keeps every bit', async () => {
    const project = projectWith(21, 1001)
    const { points } = project.experiments[0].result
    points[0].series = []
    points[7].series[0].profile.c = { rows: 2, columns: 1, data: new Float64Array([-0, 7]) }
    const path = await saved(project)
    expect(bits(await openProject(path))).toEqual(bits(project))
    expect(Object.keys(unzipped(path).entries)).toHaveLength(8 + 1001 + 7 * 1000)
    await saveProject(path, await openProject(path), undefined, false)
    expect(bits(await openProject(path))).toEqual(bits(project))
    expect(Object.keys(unzipped(path).entries)).toHaveLength(9)
    // Five of the six columns are the same at every point.
    expect(readFileSync(path).length).toBeLessThan(2 * 1001 * 21 * 8)
  })

  itRequires(Boolean(python), 'Python with NumPy')(
    'gives NumPy a row of a stack for each point, and the same under the point',
    async () => {
      const project = projectWith(3, 1001)
      project.experiments[0].result.points[5].series = []
      const script = `
import json, numpy, sys
file = numpy.load(sys.argv[1])
x, c = (file['experiments/0/points/all/macroscopic/' + name] for name in ['x', 'profile/c'])
print(x.shape, c.shape, x[1000].tolist(), x[5].tolist(), c[9, 1].tolist())
point = json.loads(file['project.json'])['experiments'][0]['result']['points'][1000]
name = point['series'][0]['columns']['x']
print(name['$array'], file[name['$array']].tolist(), file[name['$stack']][name['row']].tolist(), file.zip.testzip())`
      const { stdout, stderr } = spawnSync(python, ['-c', script, await saved(project)], { encoding: 'utf8' })
      expect(stdout + stderr).toBe(
        '(1001, 3) (1001, 2, 3) [0.0, 2.0, 4.0] [nan, nan, nan] [4.0, 5.0, nan]\n' +
          'experiments/0/points/1000/macroscopic/x [0.0, 2.0, 4.0] [0.0, 2.0, 4.0] None\n',
      )
    },
  )

  itRequires(Boolean(python), 'Python with NumPy')(
    'gives NumPy true shapes, also past 65535 entries',
    async () => {
      const [entry] = projectWith(3, 1000).experiments
      const path = await saved({ experiments: Array.from('abcdefghi', (id) => ({ ...entry, id })) })
      const script = `
import json, numpy, sys
file = numpy.load(sys.argv[1])
last = 'experiments/8/points/999/macroscopic/'
print(len(file.files), json.loads(file['project.json'])['version'], file[last + 'x'].tolist(), file[last + 'profile/c'].tolist())`
      const { stdout, stderr } = spawnSync(python, ['-c', script, path], { encoding: 'utf8' })
      expect(stdout + stderr).toBe('72001 2 [0.0, 2.0, 4.0] [[1.0, 2.0, 3.0], [4.0, 5.0, nan]]\n')
      const { points } = (await openProject(path)).experiments[8].result
      expect([...points[999].series[0].columns.x]).toEqual([0, 2, 4])
    },
  )

  it('has the same CRC on runtimes whose zlib has none', () => {
    const bytes = Buffer.from('123456789')
    expect(crc32(bytes)).toBe(0xcbf43926)
    expect(portableCrc32(bytes.subarray(2), portableCrc32(bytes.subarray(0, 2)))).toBe(0xcbf43926)
  })
})

describe('a bad file', () => {
  it('is damaged wherever it is cut', async () => {
    const path = await saved()
    for (let size = readFileSync(path).length - 1; size >= 0; size -= size < 40 ? 1 : 13) {
      truncateSync(path, size)
      expect(await refusal(path)).toMatch(/is damaged/)
    }
  })

  it('is never misread, whichever byte has a flipped bit', async () => {
    const path = await saved()
    const whole = readFileSync(path)
    const expected = JSON.stringify(bits(await openProject(path)))
    let refused = 0
    for (let at = 0; at < whole.length; at++) {
      writeFileSync(
        path,
        whole.map((byte, i) => (i === at ? byte ^ (1 << (at % 8)) : byte)),
      )
      const outcome = await openProject(path).catch((error) => error)
      if (outcome instanceof Error) {
        expect(outcome.message, `byte ${at}`).toMatch(/is damaged/)
        refused++
      } else expect(JSON.stringify(bits(outcome)), `byte ${at}`).toBe(expected)
    }
    // The rest are dates and other fields of ZIP headers that hold nothing of the project.
    expect(refused / whole.length).toBeGreaterThan(0.85)
  })

  const X = 'experiments/0/points/0/macroscopic/x.npy'
  const result = (index) => index.experiments[0].result
  const reshape = (entries, shape) =>
    (entries[X] = Buffer.from(
      Buffer.from(entries[X])
        .toString('latin1')
        .replace(/\(3,\), \} {10}/, `(${shape}), }`.padEnd(17)),
      'latin1',
    ))

  it.each([
    [
      'a later format',
      (index) => Object.assign(index, { version: 99, program: '3.0.0' }),
      /newer version.*3\.0\.0/,
    ],
    [
      'a later release’s method',
      (index) => Object.assign(index, { program: '0.10.0' }).experiments[0].experiment.methods.push('exotic'),
      /newer version/,
    ],
    [
      'a later release’s setting',
      (index) => (Object.assign(index, { program: '0.10.0' }).experiments[0].experiment.model.exotic = 1),
      /newer version/,
    ],
    [
      'a row that its stack lacks',
      (index) => (result(index).points[0].t = { $stack: X.replace('x.npy', 'profile/c'), row: 2 }),
      /damaged: the array .*c" is missing/,
    ],
    ['another program’s index', (index) => delete index.format, /damaged/],
    ['a missing array', (_, entries) => delete entries[X], /damaged: the array .*x" is missing/],
    [
      'a header that claims terabytes',
      (_, entries) => reshape(entries, '99999999999,'),
      /damaged.*known kind/,
    ],
    ['a matrix for a column', (_, entries) => reshape(entries, '3, 1'), /damaged.*columns\/x/],
    [
      'too few times',
      (index) => (result(index).experiment.time.samples = 4),
      /damaged.*3 times for 4 samples/,
    ],
    ['a lost sweep point', (index) => result(index).points.pop(), /damaged.*0 sweep points/],
    ['a value out of range', (index) => (result(index).experiment.model.delta = -1), /damaged.*model\.delta/],
    [
      'deep nesting',
      (_, entries) => (entries['project.json'] = strToU8('['.repeat(1e6))),
      /nesting.*limit is 32/,
    ],
  ])('with %s says so', async (_, change, message) => {
    expect(await refusal(await tampered(change))).toMatch(message)
  })

  it('that claims to unpack past the limit is refused unread', async () => {
    const path = join(scratch(), 'bomb.glauber')
    const names = ['project.json', 'a.npy', 'b.npy', 'c.npy', 'd.npy']
    const zip = Buffer.from(
      zipSync(Object.fromEntries(names.map((name) => [name, new Uint8Array(4e6)])), { level: 0 }),
    )
    for (let at = zip.indexOf('PK\x01\x02'); at >= 0; at = zip.indexOf('PK\x01\x02', at + 1)) {
      zip.writeUInt16LE(8, at + 10)
      zip.writeUInt32LE(4e9, at + 24)
    }
    writeFileSync(path, zip)
    expect(await refusal(path)).toMatch(/unpacked size is 18.6 GiB, but the limit is 16 GiB/)
  })

  it('that is too large, missing, a folder or text is refused by cause', async () => {
    const path = await saved()
    truncateSync(path, 17 * 2 ** 30)
    await expect(openProject(path)).rejects.toThrow(/size is 17 GiB, but the limit is 16 GiB/)
    await expect(openProject(`${path}x`)).rejects.toThrow(/no such file/)
    await expect(openProject(join(path, '..'))).rejects.toThrow(/is a folder/)
    writeFileSync(path, 'title = "x"')
    expect(await refusal(path)).toMatch(/does not start as a project does/)
  })
})
