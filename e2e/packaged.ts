import { chromium, type ConnectOverCDPTransport } from '@playwright/test'
import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import type { Readable, Writable } from 'node:stream'
import { expect, test } from './lab'
import { glauber, quench } from './samples'

/** Packages out/ around the Electron that the other tests use, and returns the program's folder. */
function packageInto(output: string): string {
  const runtime = dirname(createRequire(__filename)('electron'))
  const version = readFileSync(join(runtime, 'version'), 'utf8').trim()
  const settings = { electronDist: runtime, electronVersion: version, 'directories.output': output }
  const options = Object.entries(settings).map(([key, value]) => `--config.${key}=${value}`)
  execFileSync(
    'npx',
    ['electron-builder', '--linux', 'dir', '--config', 'build/electron-builder.yml', ...options],
    {
      cwd: resolve(__dirname, '..'),
    },
  )
  const folder = join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`)
  // The launcher of build/offline-electron's runtime.
  rmSync(join(folder, 'resources/app'), { recursive: true, force: true })
  return folder
}

/** The debugging protocol over pipes, since a program with no network has no port to offer. */
function pipesOf(child: ChildProcess): ConnectOverCDPTransport {
  const [input, output] = child.stdio.slice(3) as [Writable, Readable]
  const transport: ConnectOverCDPTransport = {
    send: (message) => input.write(`${JSON.stringify(message)}\0`),
    close: () => input.end(),
  }
  let rest = ''
  output.setEncoding('utf8').on('data', (text) => {
    const messages = (rest + text).split('\0')
    rest = messages.pop()!
    for (const message of messages) transport.onmessage?.(JSON.parse(message))
  })
  output.on('close', () => transport.onclose?.())
  return transport
}

test('the packaged program, outside the checkout and with no network, simulates from its asar and saves', async ({
  lab,
}) => {
  test.skip(process.platform !== 'linux', 'It tests the Linux package.')
  test.slow()
  const isolate = ['--map-root-user', '--net']
  expect(
    spawnSync('unshare', [...isolate, 'true']).status,
    'unshare must be allowed to make a network namespace',
  ).toBe(0)
  const folder = packageInto(lab.path('installed here'))
  expect(existsSync(join(folder, 'resources/app.asar'))).toBe(true)

  const project = lab.path('work.glauber')
  glauber('run', lab.write('small.toml', quench('Packaged', 2)), '-o', project)
  const program = [join(folder, 'glauber-lab'), '--no-sandbox', '--remote-debugging-pipe', project]
  const child = spawn('unshare', [...isolate, ...program], {
    cwd: lab.folder,
    env: lab.env,
    stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
  })
  const exited = once(child, 'exit')
  try {
    const [context] = (await chromium.connectOverCDP(pipesOf(child), { noDefaults: true })).contexts()
    lab.page = context.pages()[0] ?? (await context.waitForEvent('page'))
    await lab.expectStatus('complete')
    await lab.fill('Spins N', '2e4')
    await lab.run()
    await lab.button('Save').click()
    await expect(lab.page.getByTestId('saved')).toHaveText('Saved')
  } finally {
    child.kill('SIGTERM')
    await exited
  }
  const expected = glauber('run', lab.write('large.toml', quench('Packaged', 2, 2e4)), '--csv')
  expect(glauber('export', project, '--csv')).toBe(expected)
})
