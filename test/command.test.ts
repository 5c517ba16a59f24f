import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { availableParallelism } from 'node:os'
import { describe, expect, it } from 'vitest'
import { grantedCpus } from '../src/cli/cpus'
import { openProject, saveProject } from '../src/project/file'
import { shellWord } from '../src/project/shell'
import { GLAUBER, launch, quench, recordsOf, workplace } from './support/command'
import { itRequires } from './support/requires'
import { needsBash } from './support/systems'

const SWEEP = { sweep: { theta: [0.5, 1.1] } }

describe('run', () => {
  it.each(['auto', 'exact', 'multispin'])(
    'gives the same bytes with 1, 2 and 7 workers under %s',
    async (algorithm) => {
      const { write, ok, digest } = workplace()
      write('e.toml', quench({ algorithm, trajectories: 150 }, SWEEP))
      const outcomes = new Set()
      for (const workers of ['1', '2', '7']) {
        const csv = await ok('run', 'e.toml', '--csv', '-o', `${workers}.glauber`, '--workers', workers)
        outcomes.add(csv + (await digest(`${workers}.glauber`)))
      }
      expect(outcomes.size).toBe(1)
    },
  )

  it.each([
    [0.07, 8],
    [1e-11, 4],
    [0.3, 2],
  ])('ends exactly at %s with %s samples', async (end, samples) => {
    const { write, ok, folder } = workplace()
    write('e.toml', quench({}, { time: { end, samples }, profile: {} }))
    const rows = recordsOf(await ok('run', 'e.toml', '--csv'))
    for (const name of ['stochastic', 'macroscopic']) {
      const times = rows.filter(({ method, x }) => method === name && x !== '').map(({ t }) => Number(t))
      expect([times.length, times[0], times.at(-1)]).toEqual([samples, 0, end])
    }
    expect(fs.readdirSync(folder)).toEqual(['e.toml'])
  })

  it('saves beside the experiment, records the seed that it drew, and overwrites only by force', async () => {
    const { write, ok, refused, at, start } = workplace()
    fs.mkdirSync(at('mes données'))
    write('mes données/é 1.toml', quench({ seed: undefined }))
    const [source, project] = ['mes données/é 1.toml', 'mes données/é 1.glauber']
    expect(await ok('run', source)).toBe('')
    const csv = await ok('export', project, '--csv')
    const again = start(['run', '-', '--csv'])
    again.child.stdin.end(await ok('export', project, '--toml'))
    expect((await again.ended).stdout).toBe(csv)
    expect(await refused('run', source)).toMatch(/already exists.*--resume/)
    expect(await ok('run', source, '--resume', '-o', project, '--csv')).toBe(csv)
    expect(await ok('run', source, '--force', '-o', project, '--csv')).not.toBe(csv)
    expect(fs.readdirSync(at('mes données')).sort()).toEqual(['é 1.glauber', 'é 1.toml'])
  })

  it('refuses bad input before it computes or writes anything', async () => {
    const { write, refused, folder } = workplace()
    write('bad.toml', quench({}, { model: { theta: -1, detla: 1 } }))
    write('endless.toml', quench({ spins: 1e8, trajectories: 1e6, seed: undefined }))
    expect(await refused('run', 'bad.toml')).toMatch(
      /model\.theta is -1, but it must be a number from[^]*Did you mean delta/,
    )
    expect(await refused('run', 'absent.toml')).toMatch(/absent\.toml: there is no such file/)
    expect(await refused('run', 'endless.toml', '-o', 'no/e.glauber')).toMatch(/folder does not exist/)
    expect(await refused('run', 'endless.toml', '-o', 'endless.toml', '--force')).toMatch(/also an input/)
    expect(await refused('run', 'endless.toml', '--workers', '1,5')).toMatch(/whole number from 1/)
    expect(await refused('run', 'endless.toml', '--shard', '0/2')).toMatch(/I from 1 to N/)
    expect(await refused('run', 'endless.toml', '--shard', '1/2')).toMatch(/share a seed/)
    expect(await refused('rnu')).toMatch(/Did you mean run/)
    expect(fs.readdirSync(folder).sort()).toEqual(['bad.toml', 'endless.toml'])
  })

  it('warns of a likely slip on standard input and in options, even under --quiet', async () => {
    const { start, glauber } = workplace()
    const { child, ended } = start(['run', '-', '-o', 'p.glauber', '--quiet'])
    child.stdin.end('model = { theta = 1, delta = 1 }\ntime.end = 1\nstochastic.spins = 100.000')
    expect((await ended).stderr).toMatch(/^standard input: Line 3 .* If you meant 100000, [^\n]*\n$/)
    const settings = ['--set', 'quantities=c1', '--set', 'hidden=["\\tau"]', '--chart', '1.000']
    const { stdout, stderr } = await glauber('export', 'p.glauber', '-q', '--table', 'summary', ...settings)
    expect(stdout).toContain('stochastic,c1,')
    expect(stderr).toMatch(/If you meant 1000[^]*--set .* is read as the control character/)
  })

  it('is quiet when its reader leaves, and loud when the disk is full', async () => {
    needsBash()
    const { write, folder } = workplace()
    write('e.toml', quench({}, { methods: ['macroscopic'], time: { end: 20, samples: 50_000 } }))
    const shell = (tail) =>
      launch(['bash', '-c', `set -o pipefail; "$@" run e.toml --csv -q ${tail}`, '-', ...GLAUBER], {
        cwd: folder,
      }).ended
    expect(await shell('| head -c 8')).toMatchObject({ status: 0, stdout: 'method,t', stderr: '' })
    if (!fs.existsSync('/dev/full')) return
    expect(await shell('> /dev/full')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('disk is full'),
    })
  })

  itRequires(spawnSync('script', ['--version']).status === 0, 'script, from util-linux')(
    'draws a bar on a terminal only',
    async () => {
      const { write, folder, glauber } = workplace()
      write('e.toml', quench())
      const line = [...GLAUBER, 'run', 'e.toml'].map(shellWord).join(' ')
      const env = { ...process.env, TERM: 'xterm' }
      const { stdout } = await launch(['script', '-qec', line, '/dev/null'], { cwd: folder, env }).ended
      expect(stdout).toMatch(/about .* on \d+ worker[^]*█+ 100% {2}24\/24 trajectories[^]*Saved e\.glauber/)
      expect((await glauber('run', 'e.toml', '--force')).stderr).not.toMatch(/█|\r/)
    },
  )

  it('takes no more workers than Slurm grants', () => {
    expect(grantedCpus({ SLURM_CPUS_PER_TASK: '1', SLURM_CPUS_ON_NODE: '64' })).toBe(1)
    expect(grantedCpus({ SLURM_CPUS_ON_NODE: '1' })).toBe(1)
    expect(grantedCpus({ SLURM_CPUS_PER_TASK: '100000' })).toBeLessThanOrEqual(availableParallelism())
  })
})

describe('run on a project that exists', () => {
  it('adds the trajectories and methods that the file now asks for, and never advises --force for that', async () => {
    const { write, ok, refused, glauber } = workplace()
    write('e.toml', quench({ trajectories: 10 }, { methods: ['stochastic'] }))
    await ok('run', 'e.toml', '--plot', 'e.svg')
    write('e.toml', quench())
    for (const more of [[], ['--plot', 'e.svg']])
      expect(await refused('run', 'e.toml', ...more)).toMatch(/^(?!.*--force).*--resume/)
    const { stdout, stderr } = await glauber('run', 'e.toml', '--resume', '--csv', '-o', 'e.glauber')
    expect([stdout, stderr]).toEqual([
      await ok('run', 'e.toml', '--csv'),
      expect.stringContaining('Resuming'),
    ])
    expect(await ok('info', 'e.glauber')).not.toContain('stale')
    write('e.toml', quench({ trajectories: 5 }))
    expect(await refused('run', 'e.toml', '--resume')).toMatch(/^(?!.*--force).*at least 24/)
    write('e.toml', quench({ step: 0.01 }))
    expect(await refused('run', 'e.toml', '--resume')).toMatch(/another experiment.*--force/)
  })

  it('keeps an edited title or chart, and what the window has added', async () => {
    const { write, ok, at } = workplace()
    write('e.toml', quench())
    await ok('run', 'e.toml')
    const [entry] = (await openProject(at('e.glauber'))).experiments
    const draft = { id: 'draft', experiment: { ...entry.experiment, model: { theta: 2, delta: 1 } } }
    entry.experiment.notes = 'From the window'
    await saveProject(at('e.glauber'), { experiments: [draft, entry] })
    write('e.toml', quench({}, { title: 'Better', charts: [{ view: 'phase' }] }))
    await ok('run', 'e.toml', '--resume')
    const [first, { experiment, result }] = (await openProject(at('e.glauber'))).experiments
    expect(experiment).toMatchObject({
      title: 'Better',
      notes: 'From the window',
      charts: [{ view: 'phase' }],
    })
    expect([first, result.provenance]).toEqual([draft, entry.result.provenance])
  })
})

describe('merge', () => {
  it.each([
    ['auto', 40, 3],
    ['multispin', 300, 3],
    ['auto', 1, 4],
  ])(
    'gives one run’s bytes under %s, with %i trajectories in %i shards',
    async (algorithm, trajectories, count) => {
      const { write, ok, digest } = workplace()
      write('e.toml', quench({ algorithm, trajectories }, SWEEP))
      const indices = Array.from({ length: count }, (_, i) => count - i)
      for (const index of indices) await ok('run', 'e.toml', '--shard', `${index}/${count}`)
      await ok(
        'merge',
        ...indices.map((index) => `e-shard-${index}-of-${count}.glauber`),
        '-o',
        'all.glauber',
      )
      await ok('run', 'e.toml')
      expect(await digest('all.glauber')).toBe(await digest('e.glauber'))
    },
  )

  it('names the shards that are missing, doubled, foreign or damaged', async () => {
    const { write, ok, refused, at } = workplace()
    write('e.toml', quench())
    write('other.toml', quench({ spins: 99 }))
    await ok('run', 'e.toml', '--shard', '1/3', '-o', 'a')
    await ok('run', 'other.toml', '--shard', '2/3', '-o', 'b')
    const message = await refused('merge', 'a', 'a', 'b', '-o', 'all.glauber')
    for (const part of [/1\/3 is doubled/, /b is from another experiment/, /3\/3 is missing/])
      expect(message).toMatch(part)
    fs.truncateSync(at('b'), 1000)
    expect(await refused('merge', 'a', 'b', 'c', '-o', 'all.glauber')).toMatch(
      /b is damaged[^]*Cannot open c/,
    )
    expect(fs.existsSync(at('all.glauber'))).toBe(false)
  })
})

describe('resume', () => {
  it('adds trajectories, with the bytes of asking for them all at first', async () => {
    const { write, ok, refused } = workplace()
    write('few.toml', quench({ trajectories: 10 }, SWEEP))
    write('many.toml', quench({ trajectories: 25 }, SWEEP))
    await ok('run', 'few.toml')
    await ok('resume', 'few.glauber', '--trajectories', '25')
    expect(await ok('export', 'few.glauber', '--csv')).toBe(await ok('run', 'many.toml', '--csv'))
    expect(JSON.parse(await ok('info', 'few.glauber', '--json')).experiments[0]).toMatchObject({
      stale: false,
      state: 'complete',
    })
    expect(await refused('resume', 'few.glauber', '--trajectories', '5')).toMatch(/at least 25/)
  })

  it.each(['modes', 'split', 'auto', 'multispin'])(
    'exports an experiment that gives the numbers of a much enlarged run under %s',
    async (algorithm) => {
      const { write, ok, at } = workplace()
      const stochastic = { algorithm, spins: algorithm === 'modes' ? 1e8 : 100, trajectories: 10, seed: 3 }
      write('e.toml', {
        methods: ['stochastic'],
        model: { theta: 0.9, delta: 0.5 },
        time: { end: 2, samples: 3 },
        stochastic,
      })
      await ok('run', 'e.toml')
      for (const count of ['1100', '20000']) await ok('resume', 'e.glauber', '--trajectories', count)
      const toml = await ok('export', 'e.glauber', '--toml')
      fs.writeFileSync(at('again.toml'), toml)
      expect(await ok('run', 'again.toml', '--csv')).toBe(await ok('export', 'e.glauber', '--csv'))
      const counts = { modes: '[10]', multispin: '[10, 1100]' }[algorithm]
      if (counts)
        expect(await ok('export', 'e.glauber', '--methods')).toContain(`earlier_trajectories = ${counts}`)
    },
  )

  it('tries a failed series again', async () => {
    const { write, ok, at } = workplace()
    write('e.toml', quench({}, SWEEP))
    const csv = await ok('run', 'e.toml', '--csv', '-o', 'p.glauber')
    const project = await openProject(at('p.glauber'))
    const [{ result }] = project.experiments
    result.state = 'failed'
    Object.assign(result.points[1].series[1], { state: 'failed', error: 'No luck.', columns: {} })
    await saveProject(at('p.glauber'), project)
    expect(await ok('info', 'p.glauber')).toContain('macroscopic, at theta = 1.1: Failed. No luck.')
    await ok('resume', 'p.glauber')
    expect(await ok('export', 'p.glauber', '--csv')).toBe(csv)
  })

  it('treats a project of several experiments with care', async () => {
    const { write, ok, refused, glauber, at } = workplace()
    write('e.toml', quench())
    const csv = await ok('run', 'e.toml', '--csv', '-o', 'p.glauber')
    const [{ experiment, result }] = (await openProject(at('p.glauber'))).experiments
    const edited = { ...experiment, title: 'Edited', model: { theta: 2, delta: 1 } }
    const begun = { ...result, state: 'partial', points: [{ ...result.points[0], series: [] }] }
    const experiments = [
      { id: '../a', experiment: edited, result: begun },
      { id: 'b', experiment: { ...experiment, title: 'Draft' } },
      { id: 'c', experiment, result },
    ]
    await saveProject(at('p.glauber'), { experiments })

    expect(await refused('export', 'p.glauber', '--csv')).toMatch(/--experiment[^]*2 {2}"Draft" \(not run\)/)
    expect((await glauber('resume', 'p.glauber')).stderr).toMatch(
      /"Edited" was edited[^]*"Draft" has not been run/,
    )
    expect(await ok('export', 'p.glauber', '--csv', '-e', 'Edited')).toBe(csv)
    expect(await ok('info', 'p.glauber')).toMatch(/1\. Edited[^]*stale[^]*2\. Draft\n.*not run[^]*3\. Quench/)
    await ok('resume', 'p.glauber', '-e', '2')
    const after = (await openProject(at('p.glauber'))).experiments
    expect(after.map((entry) => [entry.id, entry.result.state])).toEqual(
      experiments.map(({ id }) => [id, 'complete']),
    )
    expect(after[0].experiment).toEqual(edited)
  })
})
