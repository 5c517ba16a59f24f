// Finds out whether this machine can show the window, and says plainly why not.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'

const require = createRequire(import.meta.url)

export const NO_DISPLAY = 'There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set.'

export function hasDisplay() {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/** The official Electron, which is downloaded at first use, unless ELECTRON_OVERRIDE_DIST_PATH names another. */
export function findElectron() {
  const unpacked = join(require.resolve('electron'), '../dist/version')
  if (!process.env.ELECTRON_OVERRIDE_DIST_PATH && !existsSync(unpacked)) {
    const download = require.resolve('./download-electron.mjs')
    if (spawnSync(process.execPath, [download], { stdio: 'inherit' }).status !== 0)
      return { problem: 'Electron could not be downloaded, for the reason above.' }
  }
  const path = require('electron')
  if (!existsSync(path)) return { problem: `Electron’s binary is not at ${path}.` }
  const missing =
    process.platform === 'linux' &&
    spawnSync('ldd', [path], { encoding: 'utf8' }).stdout?.match(/\S+(?= => not found)/g)
  return missing
    ? { problem: `Electron needs system libraries that are not installed: ${missing.join(', ')}.` }
    : { path }
}

function exitOnFailure({ status, error }) {
  if (error) console.error(error.message)
  if (status !== 0) process.exit(status ?? 1)
}

const run = (program, ...args) => exitOnFailure(spawnSync(program, args, { stdio: 'inherit' }))

/** Runs a fixed line in a shell, without which Windows cannot start npm. Nothing in it is quoted. */
export const runLine = (line) => exitOnFailure(spawnSync(line, { stdio: 'inherit', shell: true }))

/** Runs a command that drives the real window, under Xvfb if need be. If it cannot, it skips loudly. */
export function runWithWindow(what, command, ...args) {
  const virtual = !hasDisplay() && !spawnSync('xvfb-run', ['--help']).error
  const problem =
    hasDisplay() || virtual ? findElectron().problem : `${NO_DISPLAY} Nor is xvfb-run installed.`
  if (!problem)
    return virtual
      ? run('xvfb-run', '-a', '-s', '-screen 0 3840x2160x24', command, ...args)
      : run(command, ...args)
  const ci = !['', 'false', '0'].includes(process.env.CI ?? '')
  const rule = '!'.repeat(100)
  const lines = [
    `SKIPPED: ${what}.`,
    problem,
    'docs/testing.md says how to test without the pinned Electron.',
  ]
  console.error(['', rule, ...lines, ...(ci ? ['Under CI this is a failure.'] : []), rule, ''].join('\n'))
  process.exit(ci ? 1 : 0)
}
