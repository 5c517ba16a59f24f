// The first `npm start`, in a copy of the few files that it uses, against a mirror on the loopback interface.
import { zipSync } from 'fflate'
import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import fs from 'node:fs'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'

const root = resolve(__dirname, '..')
const { version } = JSON.parse(fs.readFileSync(join(root, 'node_modules/electron/package.json'), 'utf8'))
const archive = zipSync({
  electron: [Buffer.from('#!/bin/sh\necho "Electron opens $*"\n'), { os: 3, attrs: 0o100755 << 16 }],
  version: Buffer.from(version),
  padding: [new Uint8Array(2e6), { level: 0 }],
})

let folder, mirror, address, answer, tunnels

function start(env = {}) {
  const options = {
    cwd: folder,
    env: {
      PATH: `${join(folder, 'bin')}:${process.env.PATH}`,
      DISPLAY: 'unused',
      ELECTRON_MIRROR: `${address}/`,
      electron_config_cache: join(folder, 'cache'),
      ...env,
    },
  }
  return new Promise((done) =>
    execFile(process.execPath, ['build/start.mjs'], options, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  )
}

describe.skipIf(process.platform !== 'linux')('npm start', () => {
  beforeEach(async () => {
    folder = fs.mkdtempSync(join(tmpdir(), 'glauber-start-'))
    const scripts = ['start', 'desktop', 'download-electron'].map((name) => `build/${name}.mjs`)
    const electron = ['package.json', 'index.js', 'install.js'].map((name) => `node_modules/electron/${name}`)
    for (const file of ['package.json', ...scripts, ...electron])
      fs.cpSync(join(root, file), join(folder, file))
    for (const scope of ['node_modules/@electron', 'node_modules/@electron-internal'])
      fs.symlinkSync(join(root, scope), join(folder, scope))
    const checksums = {
      [`electron-v${version}-linux-${process.arch}.zip`]: createHash('sha256').update(archive).digest('hex'),
    }
    fs.writeFileSync(join(folder, 'node_modules/electron/checksums.json'), JSON.stringify(checksums))
    // There is nothing to build in the copy.
    fs.mkdirSync(join(folder, 'bin'))
    fs.writeFileSync(join(folder, 'bin/npm'), '#!/bin/sh\n', { mode: 0o755 })

    answer = (response) => response.end(archive)
    tunnels = 0
    mirror = createServer((_request, response) => answer(response))
    // It is also a proxy, which leads only to itself.
    mirror.on('connect', (_request, socket) => {
      tunnels++
      socket.write('HTTP/1.1 200 OK\r\n\r\n')
      const onward = connect(mirror.address().port, '127.0.0.1')
      for (const [from, to] of [
        [socket, onward],
        [onward, socket],
      ])
        from.on('error', () => {}).pipe(to)
    })
    await once(mirror.listen(0, '127.0.0.1'), 'listening')
    address = `http://127.0.0.1:${mirror.address().port}`
  })

  afterEach(() => {
    mirror.close()
    fs.rmSync(folder, { recursive: true })
  })

  test('shows the progress of the download, and downloads once', async () => {
    let requests = 0
    answer = (response) => response.end(archive, () => requests++)
    const first = await start()
    expect(first.stderr).toMatch(/^Downloading Electron [^]* 50% of 3 MB\n[^]* 100% of 3 MB\n$/)
    expect(first).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Electron opens .*\.\n$/) })
    expect(await start()).toEqual({ ...first, stderr: '' })
    expect(requests).toBe(1)
  })

  test.each([
    ['ECONNREFUSED', () => mirror.close()],
    ['403 (Forbidden)', () => (answer = (response) => response.writeHead(403).end())],
    ['did not match expected checksum', () => (answer = (response) => response.end('Please log in'))],
  ])('gives the real error: %s', async (reason, spoil) => {
    spoil()
    const { status, stderr } = await start()
    expect(status).toBe(1)
    for (const words of [reason, 'ELECTRON_GET_USE_PROXY', 'without a window'])
      expect(stderr).toContain(words)
    expect(stderr).not.toMatch(/^\s+at /m)
  })

  test('goes through a proxy when told to', async () => {
    const { status } = await start({ ELECTRON_GET_USE_PROXY: '1', HTTP_PROXY: address })
    expect({ status, tunnels }).toEqual({ status: 0, tunnels: 1 })
  })
})
