import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { scratch } from '../../test/support/scratch'
import { Pool } from './pool'

async function expectFailures(pool, reason) {
  onTestFinished(() => pool.close())
  const outcomes = await Promise.allSettled([1, 2, 3].map(() => pool.run({})))
  expect(outcomes.map((outcome) => outcome.reason?.message)).toEqual(
    Array(3).fill(expect.stringMatching(reason)),
  )
}

it.each([
  ['is missing', undefined, /Cannot find module/],
  ['is cut short', 'module.exports = function (', /Unexpected end/],
  ['throws', 'throw new Error("No memory")', /No memory/],
  ['ends its thread', 'process.exit(3)', /exited with code: 3/],
])('fails every task, with the reason, if the worker’s file %s', async (_, code, reason) => {
  const file = join(scratch(), 'worker.cjs')
  if (code) writeFileSync(file, code)
  await expectFailures(new Pool(file, 2), reason)
})

it('fails every task if threads die as they start, and works again once they can', async () => {
  const folder = scratch()
  const [file, preload] = [join(folder, 'worker.cjs'), join(folder, 'preload.cjs')]
  writeFileSync(file, 'module.exports = () => "done"')
  writeFileSync(preload, 'throw new Error("No thread")')
  const pool = new Pool(file, 2)
  // A thread inherits no options from process.execArgv, so they are slipped into Piscina's own.
  const open = pool.open.bind(pool)
  const broken = vi.spyOn(pool, 'open').mockImplementation(() => {
    const piscina = open()
    piscina.options.execArgv = ['--require', preload]
    return piscina
  })
  await expectFailures(pool, /No thread/)
  broken.mockRestore()
  expect(await pool.run({})).toBe('done')
})
