// Kills real runs with SIGKILL at seeded random moments, resumes them, and compares every stored array with
// that of an undisturbed run. Build first.
//
//   node bench/soak.mjs [KILLS = 200] [SEED = 1]
import { unzipSync } from 'fflate'
import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

const [kills = 200, seed = 1] = process.argv.slice(2).map(Number)
const script = fileURLToPath(new URL('../dist/glauber.js', import.meta.url))
const folder = fs.mkdtempSync(join(tmpdir(), 'glauber-soak-'))

const quench = (theta, end, stochastic, more) => ({
  model: { theta, delta: 0.2 },
  initial: { x0: 0.25, r: 0.2 },
  time: { end },
  stochastic: { seed, keep: 2, snapshots: 3, ...stochastic },
  profile: { times: [end] },
  escape: { threshold: 0.3 },
  ...more,
})

const EXPERIMENTS = {
  sweep: quench(0.9, 100, { spins: 2e5, trajectories: 200 }, { sweep: { theta: [0.4, 0.9, 1.2] } }),
  'dense chain': quench(0.9, 4000, { spins: 2e6, trajectories: 1 }),
  'sparse chain': quench(0.37, 1e5, { spins: 2e6, trajectories: 1 }),
  'shared chain': quench(0.9, 600, { spins: 2e7, trajectories: 1 }),
  exact: quench(0.9, 500, { spins: 1e6, trajectories: 4, algorithm: 'exact' }),
  'modes in steps': quench(0.9, 2e4, { spins: 1e15, trajectories: 300 }),
  'modes event by event': quench(0.37, 2e5, { spins: 1e5, trajectories: 100, algorithm: 'modes' }),
  multispin: quench(0.9, 400, { spins: 1e5, trajectories: 1024, algorithm: 'multispin' }),
}

let draws = 0
const random = () => createHash('sha256').update(`${seed} ${draws++}`).digest().readUInt32LE() / 2 ** 32

function start(...words) {
  const options = ['--checkpoint-every', '0.05', '--workers', String(1 + Math.floor(3 * random()))]
  const child = spawn(process.execPath, [script, ...words, ...options], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  let log = ''
  child.stderr.on('data', (text) => (log += text))
  const ended = new Promise((done, fail) =>
    child.on('close', (status, signal) =>
      status ? fail(new Error(`${log}The files are in ${folder}.`)) : done(signal),
    ),
  )
  return { child, ended }
}

function digest(file) {
  const entries = unzipSync(fs.readFileSync(join(folder, file)), {
    filter: ({ name }) => name.endsWith('.npy'),
  })
  const hash = createHash('sha256')
  for (const name of Object.keys(entries).sort()) hash.update(name).update(entries[name])
  return hash.digest('hex')
}

/** As a power cut might leave it. Returns whether there was a checkpoint to spoil. */
function spoilCheckpoint() {
  const checkpoints = join(folder, 'killed.glauber.checkpoints', 'experiment-1')
  const names = fs.existsSync(checkpoints) ? fs.readdirSync(checkpoints).sort() : []
  if (names.length === 0) return false
  const path = join(checkpoints, names[Math.floor(random() * names.length)])
  const bytes = fs.readFileSync(path)
  const at = Math.floor(random() * bytes.length)
  bytes[at] ^= 1
  fs.writeFileSync(path, random() < 0.5 ? bytes : bytes.subarray(0, at))
  return true
}

const references = new Map()
async function reference(name) {
  fs.writeFileSync(join(folder, 'experiment.json'), JSON.stringify(EXPERIMENTS[name]))
  if (!references.has(name)) {
    const began = performance.now()
    await start('run', 'experiment.json', '-o', 'whole.glauber', '--force').ended
    references.set(name, { duration: performance.now() - began, expected: digest('whole.glauber') })
  }
  return references.get(name)
}

const names = Object.keys(EXPERIMENTS)
const total = { kills: 0, spoiled: 0, runs: 0, different: 0 }
while (total.kills < kills) {
  const name = names[total.runs++ % names.length]
  const { duration, expected } = await reference(name)
  const before = total.kills
  for (let killed = true; killed;) {
    const begun = fs.existsSync(join(folder, 'killed.glauber'))
    const run = begun
      ? start('resume', 'killed.glauber')
      : start('run', 'experiment.json', '-o', 'killed.glauber')
    // From the first instant, so that starting, recovering and the final save are hit too.
    const delay = random() * (300 + duration / 3)
    if (total.kills < kills) void setTimeout(delay).then(() => run.child.kill('SIGKILL'))
    killed = Boolean(await run.ended)
    if (killed) total.kills++
    if (killed && random() < 0.25 && spoilCheckpoint()) total.spoiled++
  }
  const same = digest('killed.glauber') === expected
  if (!same) total.different++
  console.log(`${name}: ${total.kills - before} kills, ${same ? 'identical' : 'DIFFERENT'}`)
  fs.renameSync(
    join(folder, 'killed.glauber'),
    join(folder, same ? 'last.glauber' : `different-${total.runs}.glauber`),
  )
}

const { spoiled, runs, different } = total
console.log(
  `${total.kills} kills and ${spoiled} spoiled checkpoints in ${runs} runs: ${different} differ from an undisturbed run.`,
)
if (different > 0) throw new Error(`The files are in ${folder}.`)
fs.rmSync(folder, { recursive: true })
