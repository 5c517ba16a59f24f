import fc from 'fast-check'
import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { describe, expect, it } from 'vitest'
import { recoverCheckpoint } from '../src/runner/checkpoints'
import { quench, recordsOf, until, workplace } from './support/command'
import { needsSignals } from './support/systems'

// On one worker each run lasts a second or two, which leaves time to catch it.
const OFTEN = ['--checkpoint-every', '0.05', '--workers', '1']
const RUN = ['run', 'e.toml', ...OFTEN]
const RESUME = ['resume', 'e.glauber', ...OFTEN]

const ENSEMBLE = quench(
  { spins: 2e5, trajectories: 200, step: 0.1 },
  { sweep: { theta: [0.4, 0.9] }, time: { end: 100 } },
)
const ONE_CHAIN = quench(
  { spins: 2e6, trajectories: 1 },
  { time: { end: 5000 }, model: { theta: 0.9, delta: 0.2 } },
)
const BATCHES = quench({ spins: 1e5, trajectories: 300, algorithm: 'multispin' }, { time: { end: 100 } })

/** The digest and duration of a run that nothing disturbs. */
async function undisturbed(experiment) {
  const { write, ok, digest } = workplace()
  write('e.toml', experiment)
  const began = performance.now()
  await ok('run', 'e.toml')
  return { duration: performance.now() - began, whole: await digest('e.glauber') }
}

const references = new Map()

/** A folder with the experiment in it, and what to hold its run to. */
async function prepared(experiment) {
  if (!references.has(experiment)) references.set(experiment, await undisturbed(experiment))
  const { duration, whole } = references.get(experiment)
  const place = workplace()
  place.write('e.toml', experiment)
  const checkpoints = place.at('e.glauber.checkpoints/experiment-1')
  const named = (pattern) =>
    (fs.existsSync(checkpoints) ? fs.readdirSync(checkpoints) : [])
      .filter((name) => pattern.test(name))
      .sort()
  return {
    ...place,
    duration,
    checkpoints,
    named,
    async finish() {
      const { status, stderr } = await place.glauber(...RESUME)
      expect(status, stderr).toBe(0)
      expect(await place.digest('e.glauber')).toBe(whole)
      expect(fs.readdirSync(place.folder).sort()).toEqual(['e.glauber', 'e.toml'])
      return stderr
    },
  }
}

async function kill({ child, ended }, signal = 'SIGKILL') {
  child.kill(signal)
  return ended
}

describe('after SIGKILL, resume ends with the bytes of an undisturbed run', { timeout: 300_000 }, () => {
  it.each([
    ['a sweep of ensembles', ENSEMBLE, 1],
    ['one long trajectory', ONE_CHAIN, 2],
    ['multispin batches', BATCHES, 3],
  ])('for %s, killed at random points', async (_, experiment, seed) => {
    const { start, at, duration, finish } = await prepared(experiment)
    const delays = fc
      .sample(fc.noBias(fc.nat(1000)), { seed, numRuns: 4 })
      .map((part) => (duration * part) / 4000)
    let killed = 0
    // The first kill comes as soon as there is a file to resume.
    for (const [round, delay] of [0, ...delays].entries()) {
      const run = start([...(round === 0 ? RUN : RESUME), '--workers', String(1 + (round % 3))])
      await until(() => (round === 0 ? fs.existsSync(at('e.glauber')) : run.output.stderr))
      await setTimeout(delay)
      if ((await kill(run)).signal) killed++
    }
    expect(killed).toBeGreaterThan(0)
    await finish()
  })

  it('when the newest checkpoints are torn or corrupt, and when all are', async () => {
    const { start, checkpoints, named, finish } = await prepared(ONE_CHAIN)
    const flip = (name) => {
      const bytes = fs.readFileSync(join(checkpoints, name))
      bytes[name.endsWith('.glauber') ? 100 : bytes.length >> 1] ^= 4
      fs.writeFileSync(join(checkpoints, name), bytes)
    }
    const states = () => named(/^\d+\.glauber$/)
    const first = start(RUN)
    await until(() => named(/previous$/).length > 0 && parseInt(states()[0]) > 4)
    await kill(first)
    const newest = states().at(-1)
    fs.truncateSync(join(checkpoints, newest), 3000)
    named(/^chain-0-0$/).forEach(flip)
    expect((await recoverCheckpoint(checkpoints)).points[0].series[0].columns.reached[0]).toBe(1)

    const second = start(RESUME)
    await until(() => parseInt(states()[0]) > parseInt(newest) + 2)
    expect((await kill(second)).stderr).toMatch(/Passing over.*is damaged[^]*Resuming/)
    states().forEach(flip)
    expect(await finish()).toMatch(/fails its checksum/)
  })

  it('under --force, which leaves the old file whole until then', async () => {
    const { start, write, ok, at, named, finish } = await prepared(ENSEMBLE)
    write('e.toml', quench())
    const csv = await ok('run', 'e.toml', '--csv', '-o', 'e.glauber')
    const old = fs.readFileSync(at('e.glauber'))
    write('e.toml', ENSEMBLE)
    for (const [words, signal] of [
      [[...RUN, '--force'], 'SIGKILL'],
      [RESUME, 'SIGTERM'],
    ]) {
      const run = start(words)
      await until(() => run.output.stderr && named(/^\d/).length > 0)
      await kill(run, signal)
      expect(fs.readFileSync(at('e.glauber')).equals(old)).toBe(true)
    }
    expect(await ok('export', 'e.glauber', '--csv')).toBe(csv)
    await finish()
  })

  it.each([
    ['under --force, once the old file is moved away', ['--force'], [...RUN, '--resume']],
    ['once its file is moved away', [], RESUME],
  ])('%s', async (_, options, again) => {
    const { start, write, ok, at, named, checkpoints, finish } = await prepared(ENSEMBLE)
    write('old.toml', quench())
    if (options.length > 0) await ok('run', 'old.toml', '-o', 'e.glauber')
    const run = start([...RUN, ...options])
    await until(() => parseInt(named(/^\d/)[0]) > 2)
    await kill(run)
    const { started } = (await recoverCheckpoint(checkpoints)).provenance
    for (const name of ['old.toml', 'e.glauber']) fs.rmSync(at(name))
    await ok(...again)
    expect(await ok('info', 'e.glauber')).toContain(started)
    await finish()
  })

  it('once its file is renamed, and says so where it finds no checkpoints', async () => {
    const { start, ok, at, glauber, finish } = await prepared(ENSEMBLE)
    const run = start([...RUN, '-o', 'first.glauber'])
    const finished = (result) => result?.points[0].series[0]?.ensemble?.finished
    await until(async () => finished(await recoverCheckpoint(at('first.glauber.checkpoints/experiment-1'))))
    await kill(run)
    fs.renameSync(at('first.glauber'), at('e.glauber'))
    const far = workplace().at('far.glauber')
    fs.copyFileSync(at('e.glauber'), far)
    expect((await glauber('resume', far)).stderr).toContain('has no checkpoints')
    expect(await ok('info', 'e.glauber')).toContain('as of its last checkpoint')
    expect(await finish()).toMatch(/^Resuming/)
  })

  it('after a raised count was lowered again', async () => {
    const { start, write, ok, named, finish } = await prepared(ENSEMBLE)
    write('e.toml', { ...ENSEMBLE, stochastic: { ...ENSEMBLE.stochastic, trajectories: 40 } })
    await ok(...RUN)
    for (const count of ['40000', '200']) {
      const before = parseInt(named(/^\d/).at(-1) ?? '0')
      const run = start([...RESUME, '--trajectories', count])
      await until(() => parseInt(named(/^\d/).at(-1)) > before)
      await kill(run)
    }
    await finish()
  })

  it('while trajectories are being added', async () => {
    const { start, write, ok, named, finish } = await prepared(ENSEMBLE)
    write('e.toml', { ...ENSEMBLE, stochastic: { ...ENSEMBLE.stochastic, trajectories: 40 } })
    await ok(...RUN)
    const run = start([...RESUME, '--trajectories', '200'])
    await until(() => named(/^\d/).length > 1)
    await kill(run)
    await finish()
  })
})

it.each(['SIGINT', 'SIGTERM'])(
  '%s saves what there is, with the chain in mid-flight, and exits',
  async (signal) => {
    needsSignals()
    const { start, ok, named, finish } = await prepared(ONE_CHAIN)
    const run = start(RUN)
    await until(() => named(/^chain/).length > 0)
    expect(await kill(run, signal)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('glauber resume e.glauber'),
    })
    expect(named(/^chain/)).not.toEqual([])
    const rows = recordsOf(await ok('export', 'e.glauber', '--csv')).filter(
      ({ method }) => method === 'stochastic',
    )
    expect([rows.length, rows[0].reached, rows.at(-1).x]).toEqual([201, '1', ''])
    await finish()
  },
)
