import fs from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { scratch } from '../../test/support/scratch'
import { linkOrSkip, skipOnWindows, skipUnlessWindows, WINDOWS } from '../../test/support/systems'
import { checkWritable, patientlySync, writeAtomically } from './atomic'

it('keeps the mode, and writes through a symbolic link, also a dangling one', async () => {
  const folder = scratch()
  const [real, link] = [join(folder, 'real'), join(folder, 'link')]
  linkOrSkip('real', link)
  await writeAtomically(link, 'old')
  fs.chmodSync(real, 0o640)
  await writeAtomically(link, ['n', Buffer.from('ew')])
  expect(fs.readFileSync(real, 'utf8')).toBe('new')
  if (!WINDOWS) expect(fs.statSync(real).mode & 0o777).toBe(0o640)
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true)
})

it('leaves the old file, and nothing else, when writing fails', async () => {
  const path = join(scratch(), 'file')
  await writeAtomically(path, 'old')
  function* failing() {
    yield 'half'
    throw new Error('no more')
  }
  await expect(writeAtomically(path, failing())).rejects.toThrow(/Cannot save .*file: no more/)
  expect(fs.readFileSync(path, 'utf8')).toBe('old')
  expect(fs.readdirSync(join(path, '..'))).toEqual(['file'])
})

it('lands writes to one path in the order of asking', async () => {
  const path = join(scratch(), 'x'.repeat(250))
  await Promise.all([writeAtomically(path, 'a'.repeat(2e7)), writeAtomically(path, 'last')])
  expect(fs.readFileSync(path, 'utf8')).toBe('last')
})

it('tells beforehand what cannot be written', async () => {
  const folder = scratch()
  await expect(checkWritable(folder)).rejects.toThrow(/it is a folder/)
  await expect(checkWritable(join(folder, 'new/'))).rejects.toThrow(/names a folder/)
  await expect(checkWritable(join(folder, 'no', 'file'))).rejects.toThrow(/folder does not exist/)
  await expect(checkWritable('')).rejects.toThrow(/Cannot write/)
})

it('does not replace a device', async () => {
  skipOnWindows('Windows has no /dev/null')
  await expect(checkWritable('/dev/null')).rejects.toThrow(/not a plain file/)
})

it('waits for a reader to let go, and says so if it never does', async () => {
  skipUnlessWindows('Only on Windows does an open file stand in the way of a rename')
  const path = join(scratch(), 'file')
  await writeAtomically(path, 'old')
  const reader = fs.openSync(path)
  await expect(writeAtomically(path, 'new')).rejects.toThrow(/another program has it open/)
  expect(fs.readFileSync(path, 'utf8')).toBe('old')
  await writeAtomically(path, 'new', async () => void setTimeout(() => fs.closeSync(reader), 200))
  expect(fs.readFileSync(path, 'utf8')).toBe('new')
  expect(fs.readdirSync(join(path, '..'))).toEqual(['file'])
})

it('tries again without awaiting while Windows says that a file is open elsewhere, and only then', () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32')
  onTestFinished(() => platform.mockRestore())
  const failingOnce = (code) =>
    vi
      .fn(() => 'done')
      .mockImplementationOnce(() => {
        throw Object.assign(new Error(code), { code })
      })
  expect(patientlySync(failingOnce('EBUSY'))).toBe('done')
  expect(() => patientlySync(failingOnce('ENOSPC'))).toThrow('ENOSPC')
})
