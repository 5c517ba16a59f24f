// The longest that the window's thread goes without answering, while a run fills the pool. A timer in the page
// fires every 4 ms, and a stall is the gap between two firings, so it counts waiting for a core as well as working.
import { _electron } from '@playwright/test'
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { findElectron, hasDisplay, NO_DISPLAY } from '../build/desktop.mjs'

const SCRIPT = fileURLToPath(import.meta.url)
const APPLICATION = process.env.GLAUBER_APP ?? fileURLToPath(new URL('../out/main/index.js', import.meta.url))
const SECONDS = 20

/** Figure 6, with real spins and more trajectories than can finish. */
const experiment = (end, samples, spins) => ({
  model: { theta: 0.37, delta: 0.1 },
  initial: { x0: 0.25, r: 0.2 },
  time: { end, samples },
  stochastic: { spins, trajectories: 1e4 * availableParallelism(), seed: 1, algorithm: 'split' },
  charts: [{ quantities: ['x', 'c1'] }],
})

const watch = () => sleep(100)

async function zoomAndPan(page) {
  const { x, y, width, height } = await page.getByRole('img', { name: /^Chart of/ }).boundingBox()
  await page.mouse.move(x + width / 2, y + height / 2)
  for (const turn of [-100, -100, -100, 100, 100, 100]) {
    await page.mouse.wheel(0, turn)
    await sleep(50)
  }
  await page.mouse.down()
  for (const shift of [20, 40, 20, 0]) {
    await page.mouse.move(x + width / 2 + shift, y + height / 2)
    await sleep(50)
  }
  await page.mouse.up()
}

const CASES = [
  { name: 'Figure 6', experiment: experiment(200, 1201, 1e5), deeds: { watched: watch } },
  {
    name: '1e6 samples',
    experiment: experiment(50000, 1e6, 1e4),
    deeds: { watched: watch, 'zoomed and panned': zoomAndPan },
  },
]

async function stallsDuring(page, deed) {
  await page.evaluate(() => {
    const gaps = (window.gaps = [])
    let last = performance.now()
    window.heartbeat = setInterval(() => gaps.push(-last + (last = performance.now())), 4)
  })
  for (const until = Date.now() + 1000 * SECONDS; Date.now() < until;) await deed(page)
  const gaps = await page.evaluate(() => (clearInterval(window.heartbeat), window.gaps))
  return {
    'Longest stall (ms)': Math.round(Math.max(...gaps)),
    'Stalls over 50 ms': gaps.filter((gap) => gap > 50).length,
  }
}

async function measure({ name, experiment, deeds }) {
  const folder = mkdtempSync(join(tmpdir(), 'glauber-stall-'))
  const file = join(folder, 'experiment.json')
  writeFileSync(file, JSON.stringify({ ...experiment, title: name }))
  const app = await _electron.launch({
    args: [APPLICATION, file],
    env: { ...process.env, GLAUBER_USER_DATA: folder },
  })
  const child = app.process()
  try {
    const page = await app.firstWindow()
    await page.getByRole('option', { name, selected: true }).waitFor()
    await page.getByRole('button', { name: 'Run', exact: true }).click()
    await page.getByRole('switch', { name: 'Simulation, x' }).waitFor({ timeout: 120_000 })
    const rows = []
    for (const [what, deed] of Object.entries(deeds))
      rows.push({ Case: `${name}, ${what}`, ...(await stallsDuring(page, deed)) })
    const status = await page.getByTestId('state').getAttribute('data-status')
    if (status !== 'running')
      throw new Error(`${name} is ${status}, so the window was measured with no run to draw.`)
    return rows
  } finally {
    // Closing would ask whether to stop the run.
    const exited = new Promise((resolve) => child.once('exit', resolve))
    child.kill('SIGKILL')
    await exited
    await rm(folder, { recursive: true, force: true, maxRetries: 10 })
  }
}

/** Rows of a table, keyed by their headings; none if the window cannot be opened. */
export async function benchStall() {
  const virtual = !hasDisplay() && !spawnSync('xvfb-run', ['--help']).error
  const unbuilt = existsSync(APPLICATION) ? undefined : 'The application is not built. Run npm run build.'
  const problem = unbuilt ?? (hasDisplay() || virtual ? findElectron().problem : NO_DISPLAY)
  if (problem) {
    console.warn(`Skipping the window’s benchmark. ${problem}`)
    return []
  }
  if (virtual) {
    const words = ['-a', '-s', '-screen 0 1920x1080x24', process.execPath, SCRIPT, '--json']
    return JSON.parse(execFileSync('xvfb-run', words, { encoding: 'utf8' }).trim().split('\n').at(-1))
  }
  const rows = []
  for (const one of CASES) rows.push(...(await measure(one)))
  return rows
}

if (process.argv[1] === SCRIPT) {
  const rows = await benchStall()
  if (process.argv.includes('--json')) console.log(JSON.stringify(rows))
  else console.table(rows)
}
