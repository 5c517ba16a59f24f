import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { openProject } from '../src/project/file'
import { GLAUBER, launch, quench, ROOT, until, workplace } from './support/command'
import { itRequires } from './support/requires'
import { needsBash, needsSignals } from './support/systems'

const UNSHARE = ['unshare', '--mount', ...(process.getuid?.() === 0 ? [] : ['--map-root-user'])]
const canMount =
  spawnSync(UNSHARE[0], [...UNSHARE.slice(1), 'mount', '-t', 'tmpfs', 'none', '/mnt']).status === 0
const itWithDisk = itRequires(canMount, 'a private mount namespace (unshare --mount)')

const WIDE = quench({ keep: 24, trajectories: 4 }, { time: { end: 20, samples: 2001 } })
const ENDLESS = quench({ spins: 1e6, trajectories: 1e6 })

/** Runs a script in which "$@" is the command, and disk/ is a real file system of 2.5 MB. */
function onSmallDisk(folder, script) {
  const mount = 'mkdir disk && mount -t tmpfs -o size=2500k none disk || exit 99'
  return launch([...UNSHARE, 'bash', '-c', `${mount}\n${script}`, '-', ...GLAUBER], { cwd: folder }).ended
}

itWithDisk('a full disk leaves the old file whole, and the results are saved elsewhere', async () => {
  const { write, ok, folder, at } = workplace()
  write('e.toml', WIDE)
  write('more.toml', { ...WIDE, stochastic: { ...WIDE.stochastic, trajectories: 8 } })
  await ok('run', 'e.toml')
  const { stdout, stderr } = await onSmallDisk(
    folder,
    `cp e.glauber disk || exit 99
     "$@" resume disk/e.glauber --trajectories 8; echo $?
     cmp e.glauber disk/e.glauber && find disk -type f`,
  )
  expect(stdout, stderr).toBe('1\ndisk/e.glauber\n')
  expect(stderr).toMatch(/run goes on, but its checkpoint[^]*Cannot save disk\/e\.glauber: the disk is full/)
  const [, rescued] = /saved to (.*) instead/.exec(stderr)
  expect(rescued.startsWith(at('e-rescued-'))).toBe(true)
  expect(await ok('export', rescued, '--csv')).toBe(await ok('run', 'more.toml', '--csv'))
})

itWithDisk('a read-only disk is refused before the run, and can still be read', async () => {
  const { write, ok, folder } = workplace()
  write('e.toml', quench())
  write('endless.toml', ENDLESS)
  await ok('run', 'e.toml')
  const { stdout, stderr } = await onSmallDisk(
    folder,
    `cp e.glauber disk && mount -o remount,ro,bind disk || exit 99
     "$@" run endless.toml -o disk/e.glauber --force; echo $?
     "$@" info disk/e.glauber >/dev/null; echo $?`,
  )
  expect(stdout, stderr).toBe('2\n0\n')
  expect(stderr).toMatch(/Cannot write disk\/e\.glauber: the disk is read-only/)
})

it('a limit on the size of files leaves the old file whole, and says that nothing else would do', async () => {
  needsBash()
  const { write, ok, folder, at } = workplace()
  write('e.toml', WIDE)
  await ok('run', 'e.toml')
  const before = fs.readFileSync(at('e.glauber'))
  const script = 'ulimit -f 100; exec "$@" resume e.glauber --trajectories 8'
  const env = { ...process.env, HOME: folder, TMPDIR: folder }
  const { status, stderr } = await launch(['bash', '-c', script, '-', ...GLAUBER], { cwd: folder, env }).ended
  expect(status).toBe(1)
  expect(stderr).toMatch(/larger than the system allows[^]*could not be saved elsewhere either/)
  expect(fs.readFileSync(at('e.glauber')).equals(before)).toBe(true)
  const files = fs.readdirSync(folder, { recursive: true }).filter((name) => fs.statSync(at(name)).isFile())
  expect(files.sort()).toEqual(['e.glauber', 'e.toml'])
})

it('a kill during a save leaves a whole file, and the next writer clears up', async () => {
  const { write, ok, start, folder } = workplace()
  write('e.toml', quench({}, { methods: ['macroscopic'], time: { end: 20, samples: 1e6 } }))
  const run = start(['run', 'e.toml'])
  const names = () => fs.readdirSync(folder)
  await until(
    () =>
      run.child.exitCode !== null ||
      (names().includes('e.glauber') && names().some((name) => name.endsWith('.tmp'))),
  )
  run.child.kill('SIGKILL')
  await run.ended
  await ok('resume', 'e.glauber')
  expect(await ok('info', 'e.glauber')).toMatch(/State +complete/)
  expect(names().sort()).toEqual(['e.glauber', 'e.toml'])
})

it('a second writer is refused, a reader is not, and a writer that loses its lock saves elsewhere', async () => {
  const { write, ok, refused, start, at } = workplace()
  write('e.toml', ENDLESS)
  const first = start(['run', 'e.toml', '--workers', '1'])
  await until(() => fs.existsSync(at('e.glauber')))
  const inUse = `in use by process ${first.child.pid} on ${hostname()}`
  expect(await refused('run', 'e.toml', '--force')).toContain(inUse)
  expect(await refused('resume', 'e.glauber')).toContain(inUse)
  write('small.toml', quench())
  await ok('run', 'small.toml', '--shard', '1/1', '-o', 'small.glauber')
  for (const words of [
    ['export', 'small.glauber', '--csv'],
    ['export', 'small.glauber', '--svg'],
    ['merge', 'small.glauber'],
    ['slurm', 'small.toml', '--tasks', '2', '--dry-run'],
  ]) {
    expect(await refused(...words, '-o', 'e.glauber', '--force')).toContain(inUse)
  }
  expect(await ok('info', 'e.glauber')).toMatch(/State +unfinished/)

  const before = fs.readFileSync(at('e.glauber'))
  fs.writeFileSync(at('e.glauber.lock'), JSON.stringify({ pid: 1, host: 'node7', token: 'theirs' }))
  expect(await first.ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/taken over[^]*saved to .*e-rescued/),
  })
  expect(fs.readFileSync(at('e.glauber')).equals(before)).toBe(true)
})

it('a run that wakes after another took its lock, finished and let go leaves that one’s results alone', async () => {
  needsSignals()
  const { write, ok, start, at, folder } = workplace()
  write('e.toml', ENDLESS)
  write('other.toml', quench())
  const frozen = start(['run', 'e.toml', '--workers', '1', '--checkpoint-every', '0.05'])
  await until(() => fs.existsSync(at('e.glauber.checkpoints/experiment-1')))
  frozen.child.kill('SIGSTOP')
  // As a process on another machine does after a long silence.
  fs.rmSync(at('e.glauber.lock'))
  await ok('run', 'other.toml', '-o', 'e.glauber', '--force')
  const theirs = fs.readFileSync(at('e.glauber'))
  frozen.child.kill('SIGCONT')
  expect(await frozen.ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/lock is gone[^]*e-rescued/),
  })
  expect(fs.readFileSync(at('e.glauber')).equals(theirs)).toBe(true)
  expect(
    fs.readdirSync(folder, { recursive: true }).filter((name) => /checkpoints.*glauber$/.test(name)),
  ).toEqual([])
})

it.each(['--resume', '--force'])(
  'run %s does not replace a file that was copied over its own',
  async (how) => {
    needsSignals()
    const { write, ok, start, at } = workplace()
    write('e.toml', ENDLESS)
    write('other.toml', quench())
    await ok('run', 'other.toml')
    if (how === '--force') await ok('run', 'other.toml', '-o', 'e.glauber', '--shard', '1/2')
    const run = start(['run', 'e.toml', '--workers', '1', how])
    await until(() => fs.existsSync(at('e.glauber.checkpoints/experiment-1')))
    fs.copyFileSync(at('other.glauber'), at('e.glauber'))
    run.child.kill('SIGTERM')
    expect((await run.ended).stderr).toMatch(/changed it since it was read[^]*e-rescued/)
    expect(fs.readFileSync(at('e.glauber')).equals(fs.readFileSync(at('other.glauber')))).toBe(true)
  },
)

it('--force keeps good results when the worker cannot be loaded, and resume then replaces them', async () => {
  const { write, ok, at, folder } = workplace()
  write('e.toml', quench())
  await ok('run', 'e.toml')
  const good = fs.readFileSync(at('e.glauber'))
  fs.cpSync(join(ROOT, 'dist'), at('broken'), { recursive: true })
  fs.writeFileSync(at('broken/worker.js'), 'throw new Error("Cannot load")')
  write('e.toml', quench({ seed: 8 }))
  const env = { ...process.env, NODE_PATH: join(ROOT, 'node_modules') }
  const broken = [process.execPath, at('broken/glauber.js')]
  expect(await launch([...broken, 'run', 'e.toml', '--force'], { cwd: folder, env }).ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Cannot load[^]*keeps its old results[^]*Every series failed/),
  })
  expect(fs.readFileSync(at('e.glauber')).equals(good)).toBe(true)
  await ok('resume', 'e.glauber')
  const [{ result }] = (await openProject(at('e.glauber'))).experiments
  expect([result.state, result.experiment.stochastic.seed]).toEqual(['complete', 8])
})

it('slurm --force does not discard a shard that is being computed', async () => {
  const { write, ok, refused, start, at } = workplace()
  write('e.toml', ENDLESS)
  const job = ['slurm', 'e.toml', '-o', 'all.glauber', '--dry-run', '--force', '--tasks']
  await ok(...job, '2')
  const shard = at('all.glauber.slurm/shards/1.glauber')
  fs.mkdirSync(join(shard, '..'), { recursive: true })
  start(['run', 'e.toml', '--shard', '1/2', '-o', shard, '--workers', '1'])
  await until(() => fs.existsSync(shard))
  expect(await refused(...job, '3')).toContain('in use by process')
  expect(fs.existsSync(shard)).toBe(true)
})
