import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { scratch } from '../../test/support/scratch'
import { lockProject } from './lock'
import { thisProcess } from './lock-holder'

const deadPid = () => spawnSync(process.execPath, ['--version']).pid

function lockedBy(holder) {
  const path = join(scratch(), 'run.glauber')
  fs.writeFileSync(`${path}.lock`, holder && JSON.stringify({ ...thisProcess(), ...holder }))
  return path
}

it('admits one holder at a time, by any name of the file, and leaves nothing behind', async () => {
  const folder = scratch()
  fs.symlinkSync('run.glauber', join(folder, 'link'))
  fs.writeFileSync(join(folder, '.run.glauber.0123456789ab.tmp'), 'from a killed save')
  const lock = await lockProject(join(folder, 'run.glauber'))
  await expect(lockProject(join(folder, 'link'))).rejects.toThrow(`in use by process ${process.pid}`)
  await lock.release()
  await (await lockProject(join(folder, 'link'))).release()
  expect(fs.readdirSync(folder)).toEqual(['link'])
})

it.runIf(process.platform === 'linux').each([
  ['has ended', () => ({ pid: deadPid() })],
  ['had an id that is now another’s', () => ({ started: '1' })],
  ['ran before the last boot', () => ({ boot: 'earlier' })],
  ['was killed before it could write the lock', () => ''],
])('is not blocked by a process that %s', async (_, holder) => {
  const onWait = vi.fn()
  await (await lockProject(lockedBy(holder()), { onWait })).release()
  expect(onWait).not.toHaveBeenCalled()
})

it('gives a dead lock to just one of many', async () => {
  const path = lockedBy({ pid: deadPid() })
  const tries = await Promise.allSettled(Array.from({ length: 8 }, () => lockProject(path)))
  const held = tries.filter(({ status }) => status === 'fulfilled')
  expect(held).toHaveLength(1)
  await held[0].value.release()
})

it('takes over from a silent holder on another host, and at once if the silence is old', async () => {
  const onWait = vi.fn()
  await (await lockProject(lockedBy({ host: 'node7' }), { onWait, silenceSeconds: 0.3 })).release()
  const old = lockedBy({ host: 'node7' })
  fs.utimesSync(`${old}.lock`, 1e9, 1e9)
  await (await lockProject(old, { onWait })).release()
  expect(onWait.mock.calls).toEqual([[expect.stringContaining('node7')]])
})

it('respects a holder on another host whose heart beats', async () => {
  const path = lockedBy({ host: 'node7', pid: deadPid() })
  const beat = setInterval(() => fs.utimesSync(`${path}.lock`, new Date(), new Date()), 50)
  onTestFinished(() => clearInterval(beat))
  await expect(lockProject(path)).rejects.toThrow(/in use by process \d+ on node7/)
})

it('beats, notices a takeover, and then leaves the new lock alone', async () => {
  const path = join(scratch(), 'run.glauber')
  const onLost = vi.fn()
  const lock = await lockProject(path, { onLost })
  fs.utimesSync(`${path}.lock`, 1, 1)
  await vi.waitFor(() => expect(fs.statSync(`${path}.lock`).mtimeMs).toBeGreaterThan(1e6), 60_000)
  fs.writeFileSync(`${path}.lock`, 'another')
  await vi.waitFor(() => expect(onLost).toHaveBeenCalled(), 60_000)
  await lock.release()
  expect(fs.readFileSync(`${path}.lock`, 'utf8')).toBe('another')
})
