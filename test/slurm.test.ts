import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { parseExperiment } from '../src/engine/experiment/parse'
import { writeSlurmJob } from '../src/project/slurm'
import { HOSTILE_TEXTS } from './support/arbitraries'
import { GLAUBER, launch, quench, ROOT, until, workplace } from './support/command'
import { itRequires } from './support/requires'
import { scratch } from './support/scratch'
import { needsBash } from './support/systems'

const TOOLS = ['slurmctld', 'slurmd', 'sbatch', 'munged', 'ip', 'nsenter']
const available =
  process.getuid?.() === 0 &&
  spawnSync('bash', ['-c', `${TOOLS.map((tool) => `type ${tool}`).join(' && ')} && unshare --net true`])
    .status === 0
const itWithSlurm = itRequires(available, 'root and Slurm (see the head of build/with-slurm)')

const SUBMIT = ['slurm', 'e.toml', '--tasks', '2', '-o', 'all.glauber']

describe('without a cluster', () => {
  /** A PATH with no sbatch, or with this one. */
  function pathWith(sbatch) {
    needsBash()
    const folder = scratch()
    for (const tool of ['bash', 'dirname', 'mkdir']) {
      fs.symlinkSync(spawnSync('which', [tool], { encoding: 'utf8' }).stdout.trim(), join(folder, tool))
    }
    if (sbatch) fs.writeFileSync(join(folder, 'sbatch'), `#!/bin/bash\n${sbatch}\n`, { mode: 0o755 })
    return { env: { PATH: folder } }
  }

  it('only writes on a dry run, and keeps the drawn seed for the same job', async () => {
    const { write, start, at, refused } = workplace()
    write('e.toml', quench({ seed: undefined }))
    const dryRun = async () => {
      expect((await start([...SUBMIT, '--dry-run'], pathWith()).ended).status).toBe(0)
      return fs.readFileSync(at('all.glauber.slurm/experiment.toml'), 'utf8')
    }
    const written = await dryRun()
    expect(written).toMatch(/^seed = \d/m)
    expect(await dryRun()).toBe(written)
    expect(await refused(...SUBMIT, '--tasks', '3', '--dry-run')).toMatch(
      /^(?!.*--force).*24 trajectories in 2 tasks/,
    )
    write('e.toml', quench({ seed: undefined }, { title: 'Better' }))
    expect(await dryRun()).toBe(written.replace('Quench', 'Better'))
    write('e.toml', quench({ spins: 99 }))
    expect(await refused(...SUBMIT, '--dry-run')).toMatch(/holds another experiment/)
  })

  it.each([
    ['MaxArraySize = 0', /allows no job arrays/],
    ['MaxArraySize = 100001\nSchedulerParameters = defer,max_array_tasks=1', /at most 1 /],
  ])('explains a refusal by %j', async (config, explanation) => {
    const { write, start } = workplace()
    write('e.toml', quench())
    const options = pathWith('exit 1')
    fs.writeFileSync(join(options.env.PATH, 'scontrol'), `#!/bin/bash\necho '${config}'\n`, { mode: 0o755 })
    expect(await start(SUBMIT, options).ended).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(explanation),
    })
  })

  it('says so if sbatch is missing, or takes only the array', async () => {
    const { write, start } = workplace()
    write('e.toml', quench())
    expect(await start(SUBMIT, pathWith()).ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Cannot find sbatch'),
    })
    expect(await start(SUBMIT, pathWith('[[ $* == *array.sh ]] && echo "41;north"')).ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('took array 41 but refused the merge'),
    })
  })
})

describe('on a real cluster', { timeout: 300_000 }, () => {
  let cluster
  /** The words that run a command where the cluster can be reached. */
  let inside

  beforeAll(async () => {
    if (!available) return
    cluster = spawn(join(ROOT, 'build/with-slurm'), ['sh', '-c', 'echo "$SLURM_CONF"; cat'], {
      stdio: ['pipe', 'pipe', 'inherit'],
    })
    const [line] = await once(cluster.stdout, 'data')
    inside = ['nsenter', `--net=/proc/${cluster.pid}/ns/net`, 'env', `SLURM_CONF=${String(line).trim()}`]
  })

  afterAll(async () => {
    if (!cluster) return
    spawnSync(inside[0], [...inside.slice(1), 'scancel', '--user=root'])
    cluster.stdin.end()
    await once(cluster, 'close')
  })

  const slurm = async (...words) => (await launch([...inside, ...words]).ended).stdout.trim()
  const eventually = (holds) => vi.waitUntil(holds, { timeout: 200_000, interval: 250 })
  const drained = () => eventually(async () => (await slurm('squeue', '--noheader')) === '')

  /** Submits one long task, and freezes it in mid-run so that it cannot finish before what comes next. */
  async function frozenTask() {
    const place = workplace(scratch(), inside)
    place.write('e.toml', quench({ spins: 3e6, trajectories: 1, algorithm: 'exact' }, { time: { end: 500 } }))
    const submit = [...SUBMIT, '--tasks', '1', '--checkpoint-every', '0.1']
    const [array] = (await place.ok(...submit)).split('\n')
    const shard = place.at('all.glauber.slurm/shards/1.glauber')
    await until(() => fs.existsSync(`${shard}.checkpoints/experiment-1/chain-0-0`))
    process.kill(JSON.parse(fs.readFileSync(`${shard}.lock`, 'utf8')).pid, 'SIGSTOP')
    const log = (name) => fs.readFileSync(place.at('all.glauber.slurm/logs', name), 'utf8')
    return { ...place, submit, array, log }
  }

  itWithSlurm(
    'gives the numbers of a local run, on the CPUs granted, whatever the paths and title',
    async () => {
      const folder = join(scratch(), 'été $(touch pwned) `id` \'q" 100%j; *')
      fs.mkdirSync(folder)
      const { write, ok, digest, at } = workplace(folder, inside)
      write('e.toml', quench({}, { title: HOSTILE_TEXTS.join(''), sweep: { x0: [0.1, -0.4] } }))
      const output = "-it's $(touch pwned)\n%a.glauber"
      const ids = await ok(
        'slurm',
        'e.toml',
        '--tasks',
        '3',
        `--output=${output}`,
        '--wait',
        '--',
        '--time=5',
        '--comment',
        'a b',
      )
      expect(ids).toMatch(/^\d+\n\d+\n$/)
      expect(await slurm('scontrol', 'show', 'job', ids.split('\n')[1])).toMatch(
        /TimeLimit=00:05:00[^]*Comment=a b/,
      )
      await ok('run', 'e.toml')
      expect(await digest(output)).toBe(await digest('e.glauber'))
      expect(fs.readFileSync(at(`${output}.slurm/logs/shard-2.log`), 'utf8')).toMatch(
        /shard 2 of 3.* on 1 worker\./,
      )
      expect(fs.readdirSync(at('..'), { recursive: true }).filter((name) => name.endsWith('pwned'))).toEqual(
        [],
      )
    },
  )

  itWithSlurm('checkpoints a pre-empted task, and resumes it when it is requeued', async () => {
    const { array, ok, digest, log } = await frozenTask()
    await slurm(
      'sbatch',
      '--partition=urgent',
      `--cpus-per-task=${availableParallelism()}`,
      '--output=/dev/null',
      '--wrap=true',
    )
    await eventually(
      async () => (await slurm('squeue', '--noheader', `--job=${array}`, '--format=%T')) === 'PENDING',
    )
    await ok('run', 'e.toml')
    // Slurm would hold a requeued job back for two minutes.
    await slurm('scontrol', 'update', `JobId=${array}`, 'StartTime=now')
    await drained()
    expect(log('shard-1.log')).toMatch(/Stopping on SIGTERM[^]*progress saved[^]*Resuming[^]*Saved/)
    expect(await digest('all.glauber')).toBe(await digest('e.glauber'))
  })

  itWithSlurm('names a cancelled shard, and resumes it when the job is submitted again', async () => {
    const { array, submit, ok, digest, log, at } = await frozenTask()
    // At its time limit a job gets these same signals, but no limit is shorter than a minute.
    await slurm('scancel', array)
    await drained()
    expect(log('merge.log')).toMatch(/Shard 1\/1.* is unfinished/)
    expect(fs.existsSync(at('all.glauber'))).toBe(false)
    await ok(...submit)
    await ok('run', 'e.toml')
    await drained()
    expect(log('shard-1.log')).toMatch(/Stopping on SIGTERM[^]*Resuming/)
    expect(await digest('all.glauber')).toBe(await digest('e.glauber'))
  })

  itWithSlurm('runs a job that was written elsewhere and moved', async () => {
    const { at, write, ok, digest } = workplace()
    await writeSlurmJob(at('laptop'), {
      experiment: parseExperiment(quench()),
      tasks: 2,
      output: 'result.glauber',
    })
    fs.renameSync(at('laptop'), at('clu\\ster'))
    await slurm(`GLAUBER=${GLAUBER[1]}`, 'bash', at('clu\\ster/submit.sh'))
    write('e.toml', quench())
    await ok('run', 'e.toml')
    await drained()
    expect(await digest('clu\\ster/result.glauber')).toBe(await digest('e.glauber'))
  })

  itWithSlurm('explains an array that is too large, also for a job that was written elsewhere', async () => {
    const { write, glauber, refused, at } = workplace(scratch(), inside)
    write('e.toml', quench())
    const words = [...SUBMIT, '--tasks', '1001']
    const explanation = /1001 tasks, but .* at most 1000 .*\n.*experiment.toml --tasks 1000/
    expect((await glauber(...words, '--dry-run', '--quiet')).stderr).toMatch(/MaxArraySize/)
    const byHand = await launch([...inside, 'bash', at('all.glauber.slurm/submit.sh')]).ended
    expect(byHand).toMatchObject({ status: 3, stdout: '', stderr: expect.stringMatching(explanation) })
    expect(await refused(...words)).toMatch(explanation)
  })

  itWithSlurm('refuses a chain that is too large for the memory granted', async () => {
    const { write, glauber, at } = workplace(scratch(), inside)
    write('e.toml', quench({ spins: 2e7, algorithm: 'multispin' }, { time: { end: 20, samples: 2 } }))
    expect((await glauber(...SUBMIT, '--tasks', '1', '--wait', '--', '--mem-per-cpu=200')).status).toBe(1)
    expect(fs.readFileSync(at('all.glauber.slurm/logs/shard-1.log'), 'utf8')).toMatch(
      /only 150 MiB can be used here.*--mem=/,
    )
  })

  itWithSlurm('passes on a refusal', async () => {
    const { write, glauber } = workplace(scratch(), inside)
    write('e.toml', quench())
    const { status, stderr } = await glauber(...SUBMIT, '--', '--partition=none')
    expect(status).toBe(1)
    expect(stderr).toMatch(/invalid partition[^]*sbatch refused the job/i)
  })
})
