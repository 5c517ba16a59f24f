import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { GLAUBER, launch, quench, until, workplace } from './support/command'
import { scratch } from './support/scratch'

const GiB = 2 ** 20
const limitedTo = (kibibytes) => ['bash', '-c', `ulimit -v ${kibibytes} && exec "$@"`, 'bash']

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  it('fits the workers to the limit, and gives the same numbers and picture', async () => {
    const { write, ok, digest, folder, at } = workplace()
    const model = { theta: 0.8, delta: 0.2, drive_amplitude: 0.01, drive_frequency: 1 }
    write('e.toml', quench({}, { model }))
    const [limited] = await Promise.all([
      workplace(folder, limitedTo(2 * GiB)).glauber('run', 'e.toml', '-w', '64', '--plot', 'e.png'),
      ok('run', 'e.toml', '-o', 'free.glauber', '--plot', 'free.png'),
    ])
    expect(limited).toMatchObject({ status: 0, stderr: expect.stringMatching(/2 GiB leaves room for only/) })
    expect(limited.stderr).not.toMatch(/failed/i)
    expect(await digest('e.glauber')).toBe(await digest('free.glauber'))
    expect(readFileSync(at('e.png')).equals(readFileSync(at('free.png')))).toBe(true)
  })

  it('refuses a chain that does not fit, names a limit that would do, and writes nothing', async () => {
    const { write, refused, at } = workplace(scratch(), limitedTo(2 * GiB))
    write('e.toml', quench({ spins: 1e8, algorithm: 'multispin' }))
    const [, needed] = /ulimit -v allows 2 GiB. Raise it with ulimit -v (\d+)/.exec(
      await refused('run', 'e.toml'),
    )
    expect(Number(needed)).toBeGreaterThan(2 * GiB)
    expect(existsSync(at('e.glauber'))).toBe(false)
  })

  it('asks for a later Node where this one lacks the option that it needs', async () => {
    const { start, folder, at } = workplace(scratch(), limitedTo(4 * GiB))
    writeFileSync(at('old.cjs'), 'process.allowedNodeEnvironmentFlags = new Set()')
    const env = { ...process.env, NODE_OPTIONS: '--require ./old.cjs' }
    const { status, stderr } = await start(['run', 'figure-6'], { env }).ended
    expect(status).toBe(1)
    expect(stderr).toMatch(/^Under ulimit -v.* lacks\.\nUse Node.js .* or lift the limit\.\n$/)
    expect(readdirSync(folder)).toEqual(['old.cjs'])
  })

  it('reads a file that the shell has opened', async () => {
    const { write, folder } = workplace()
    write('e.toml', quench())
    const words = ['bash', '-c', '"$@" run /dev/fd/5 --estimate 5<e.toml', 'bash', ...GLAUBER]
    const { stdout } = await launch([...limitedTo(4 * GiB), ...words], { cwd: folder }).ended
    expect(stdout).toMatch(/^It takes/)
  })

  it.each([
    [
      'Ctrl-C',
      (pid) => process.kill(-pid, 'SIGINT'),
      { status: 1, stderr: expect.stringMatching(/all progress saved/) },
    ],
    [
      'SIGTERM',
      (pid) => process.kill(pid),
      { status: 1, stderr: expect.stringMatching(/all progress saved/) },
    ],
    // The output closes only once the second process has gone too.
    ['SIGKILL', (pid) => process.kill(pid, 'SIGKILL'), { signal: 'SIGKILL' }],
  ])('ends on %s as it does without a limit', async (_, send, outcome) => {
    const { write, start, at } = workplace(scratch(), limitedTo(4 * GiB))
    write(
      'e.toml',
      quench({ spins: 1e6, algorithm: 'exact' }, { methods: ['stochastic'], time: { end: 1e6 } }),
    )
    const { child, ended } = start(['run', 'e.toml', '-w', '1'], { detached: true })
    await until(() => existsSync(at('e.glauber.checkpoints/experiment-1/000001.glauber')))
    send(child.pid)
    expect(await ended).toMatchObject(outcome)
  })
})
