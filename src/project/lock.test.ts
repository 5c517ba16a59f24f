import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import os from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { scratch } from '../../test/support/scratch'
import { linkOrSkip, skipUnlessLinux, skipUnlessWindows } from '../../test/support/systems'
import { lockProject, refuseIfLocked } from './lock'
import { thisProcess } from './lock-holder'

const deadPid = () => spawnSync(process.execPath, ['--version']).pid

function lockedBy(holder) {
  const path = join(scratch(), 'run.glauber')
  fs.writeFileSync(`${path}.lock`, holder && JSON.stringify({ ...thisProcess(), ...holder }))
  return path
}

it.each(['run.glauber', 'link'])(
  'admits one holder at a time, also by the name %s, and leaves nothing behind',
  async (name) => {
    const folder = scratch()
    if (name === 'link') linkOrSkip('run.glauber', join(folder, name))
    const before = fs.readdirSync(folder)
    fs.writeFileSync(join(folder, '.run.glauber.0123456789ab.tmp'), 'from a killed save')
    const lock = await lockProject(join(folder, 'run.glauber'))
    await expect(lockProject(join(folder, name))).rejects.toThrow(`in use by process ${process.pid}`)
    await lock.release()
    await (await lockProject(join(folder, name))).release()
    expect(fs.readdirSync(folder)).toEqual(before)
  },
)

it.each([
  ['has ended', () => ({ pid: deadPid() })],
  [
    'had an id that is now another’s',
    () => (skipUnlessLinux('Only Linux tells when a process started'), { started: '1' }),
  ],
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

it('is not blocked by a lock from before the last boot', async () => {
  skipUnlessLinux('Only Linux names its boots')
  const path = lockedBy({ boot: 'earlier' })
  const uptime = vi.spyOn(os, 'uptime').mockReturnValue(30)
  syncBuiltinESMExports()
  onTestFinished(() => (uptime.mockRestore(), syncBuiltinESMExports()))
  const minuteAgo = new Date(Date.now() - 60_000)
  fs.utimesSync(`${path}.lock`, minuteAgo, minuteAgo)
  const onWait = vi.fn()
  await (await lockProject(path, { onWait })).release()
  expect(onWait).not.toHaveBeenCalled()
})

it.each([
  ['on another host', { host: 'node7' }],
  ['of this name with no boot id, as Windows is to WSL', { boot: undefined, namespace: 'none' }],
  ['on another machine of this name', { boot: 'another' }],
])('respects a holder %s whose heart beats', async (_, holder) => {
  const path = lockedBy({ ...holder, pid: deadPid() })
  const beat = setInterval(() => fs.utimesSync(`${path}.lock`, new Date(), new Date()), 50)
  onTestFinished(() => clearInterval(beat))
  await expect(lockProject(path)).rejects.toThrow(/in use by process \d+ on /)
  await expect(refuseIfLocked(path)).rejects.toThrow(/in use by process \d+ on /)
})

it('is not blocked by the copy of a lock, even once the original is gone', async () => {
  const [original, copy, later] = [scratch(), scratch(), scratch()].map((one) => join(one, 'run.glauber'))
  const lock = await lockProject(original)
  for (const path of [copy, later]) fs.copyFileSync(`${original}.lock`, `${path}.lock`)
  const onWait = vi.fn()
  await (await lockProject(copy, { onWait })).release()
  expect([onWait.mock.calls, await lock.isHeld()]).toEqual([[], true])
  await lock.release()
  await (await lockProject(later, { silenceSeconds: 0.2 })).release()
})

it('respects a holder that reaches the same lock file by another path', async () => {
  const [path, other] = [scratch(), scratch()].map((one) => join(one, 'run.glauber'))
  const lock = await lockProject(path)
  fs.linkSync(`${path}.lock`, `${other}.lock`)
  await expect(lockProject(other)).rejects.toThrow('in use')
  await lock.release()
})

it('takes a missing lock for a lost one', async () => {
  const path = join(scratch(), 'run.glauber')
  const lock = await lockProject(path)
  fs.rmSync(`${path}.lock`)
  expect(await lock.isHeld()).toBe(false)
  await lock.release()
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

it('waits while a virus scanner keeps the lock file to itself', async () => {
  skipUnlessWindows('Only on Windows can a reader shut others out')
  const UV_FS_O_EXLOCK = 0x10000000
  const scan = (file) => {
    const scanner = fs.openSync(file, UV_FS_O_EXLOCK)
    setTimeout(() => fs.closeSync(scanner), 300)
  }
  const path = lockedBy({ pid: deadPid() })
  scan(`${path}.lock`)
  const lock = await lockProject(path)
  scan(`${path}.lock`)
  expect(await lock.isHeld()).toBe(true)
  scan(`${path}.lock`)
  await lock.release()
  expect(fs.existsSync(`${path}.lock`)).toBe(false)
})
