// Builds the .deb and uses what is in it. Installing it changes the machine, so that is done only as root, with
// CI or GLAUBER_TEST_APT set. Otherwise the package is unpacked into a temporary folder and run from there.
import { chromium, type ConnectOverCDPTransport } from '@playwright/test'
import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import type { Readable, Writable } from 'node:stream'
import { expect, test, type Lab } from './lab'
import { endless, glauber, quench } from './samples'

const CHECKOUT = resolve(__dirname, '..')
const isSet = (name: string) => !['', 'false', '0'].includes(process.env[name] ?? '')
const USE_APT = process.getuid?.() === 0 && (isSet('CI') || isSet('GLAUBER_TEST_APT'))

const run = (program: string, ...words: string[]) =>
  execFileSync(program, words, { cwd: CHECKOUT, encoding: 'utf8', stdio: 'pipe' })
const apt = (...words: string[]) => run('apt-get', '-y', '-o', 'DPkg::Lock::Timeout=120', ...words)

let scratch: string
let installed = false
let application: string
let command: string

/** Packages the build around the Electron that the other tests use, uncompressed for speed. */
function buildDeb(): string {
  const runtime = dirname(createRequire(__filename)('electron'))
  const settings = {
    electronDist: runtime,
    electronVersion: fs.readFileSync(join(runtime, 'version'), 'utf8').trim(),
    compression: 'store',
    'directories.output': scratch,
  }
  const options = Object.entries(settings).map(([key, value]) => `--config.${key}=${value}`)
  run('npx', 'electron-builder', '--linux', 'dir', '--config', 'build/electron-builder.yml', ...options)
  return join(
    scratch,
    fs.readdirSync(scratch).find((name) => name.endsWith('.deb'))!,
  )
}

function uninstall() {
  if (installed) apt('remove', 'glauber-lab')
  installed = false
}

test.skip(process.platform !== 'linux', 'It tests the Linux package.')
test.describe.configure({ mode: 'serial' })

test.beforeAll(() => {
  scratch = fs.mkdtempSync(join(tmpdir(), 'glauber-package-'))
  const deb = buildDeb()
  if (USE_APT) {
    expect(fs.existsSync('/opt/glauber-lab'), 'the test would replace an installed Glauber Lab').toBe(false)
    installed = true
    apt('install', '--no-install-recommends', deb)
    application = '/usr/bin/glauber-lab'
    command = '/usr/bin/glauber'
  } else {
    run('dpkg-deb', '--extract', deb, join(scratch, 'unpacked here'))
    application = join(scratch, 'unpacked here/opt/glauber-lab/glauber-lab')
    command = join(dirname(application), 'resources/command/glauber')
  }
})

test.afterAll(() => {
  uninstall()
  fs.rmSync(scratch, { recursive: true, force: true })
})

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

/** The words that start the application with no network. Once installed, it runs sandboxed, as an ordinary user. */
function offline(lab: Lab): string[] {
  if (!USE_APT) return ['unshare', '--map-root-user', '--net', application, '--no-sandbox']
  lab.env.HOME = lab.folder
  if (lab.env.XAUTHORITY) lab.env.XAUTHORITY = lab.write('xauthority', fs.readFileSync(lab.env.XAUTHORITY))
  run('chown', '-R', 'nobody', lab.folder)
  return ['unshare', '--net', 'setpriv', '--reuid=nobody', '--regid=nogroup', '--clear-groups', application]
}

/** Options that start a program with no display, and with no Node on its PATH. */
function withoutNode(lab: Lab) {
  const bin = lab.path('bin')
  fs.mkdirSync(bin)
  for (const name of ['bash', 'dirname', 'readlink'])
    fs.symlinkSync(run('sh', '-c', `command -v ${name}`).trim(), join(bin, name))
  fs.symlinkSync(command, join(bin, 'glauber'))
  return { cwd: lab.folder, env: { PATH: bin }, stdio: 'pipe', maxBuffer: 2 ** 28 } as const
}

test('the window, with no network, opens a project, simulates, saves and shows Help', async ({ lab }) => {
  const project = lab.path('work.glauber')
  glauber('run', lab.write('small.toml', quench('Packaged', 2)), '-o', project)
  const [program, ...words] = [...offline(lab), '--remote-debugging-pipe', project]
  const child = spawn(program, words, {
    cwd: lab.folder,
    env: lab.env,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
  })
  let said = ''
  child.stderr!.on('data', (text) => (said += text))
  const exited = once(child, 'exit')
  try {
    const browser = await chromium.connectOverCDP(pipesOf(child), { noDefaults: true }).catch((cause) => {
      throw new Error(`The application did not start. ${said}`, { cause })
    })
    const [context] = browser.contexts()
    lab.page = context.pages()[0] ?? (await context.waitForEvent('page'))
    await lab.expectStatus('complete')
    await lab.fill('Spins N', '2e4')
    await lab.run()
    await lab.button('Save').click()
    await expect(lab.page.getByTestId('saved')).toHaveText('Saved')
    await lab.button('Help').click()
    const help = lab.page.getByRole('article', { name: 'Help' })
    await help.getByRole('link', { name: 'A first experiment' }).click()
    await help.getByRole('img').evaluate((picture: HTMLImageElement) => picture.decode())
  } finally {
    child.kill('SIGTERM')
    await exited
  }
  const expected = glauber('run', lab.write('large.toml', quench('Packaged', 2, 2e4)), '--csv')
  expect(glauber('export', project, '--csv')).toBe(expected)
})

test('the command simulates, draws and writes Slurm scripts that run, with no Node or display', ({ lab }) => {
  const options = withoutNode(lab)
  const packaged = (...words: string[]) => execFileSync('glauber', words, options).toString()
  const experiment = lab.write('a quench.toml', quench('Packaged'))
  const expected = glauber('run', experiment, '--csv')

  packaged('run', experiment, '--workers', '2', '-o', 'run.glauber')
  expect(packaged('export', 'run.glauber', '--csv')).toBe(expected)
  expect(packaged('export', 'run.glauber', '--png').slice(1, 4)).toBe('PNG')
  expect(packaged('export', 'run.glauber', '--pdf')).toMatch(/^%PDF/)
  packaged('examples', '-o', 'examples')
  expect(fs.readdirSync(lab.path('examples'))).toEqual(fs.readdirSync(join(CHECKOUT, 'examples')))
  expect(spawnSync('glauber', ['run', 'missing.toml'], options).status).toBe(2)

  packaged('slurm', experiment, '--tasks', '1', '-o', 'job.glauber', '--dry-run')
  const task = { cwd: lab.path('job.glauber.slurm'), env: { ...options.env, SLURM_ARRAY_TASK_ID: '1' } }
  fs.mkdirSync(join(task.cwd, 'shards'), { recursive: true })
  for (const script of ['array.sh', 'merge.sh']) execFileSync('bash', [script], { ...options, ...task })
  expect(glauber('export', lab.path('job.glauber'), '--csv')).toBe(expected)
})

test('Python imports the module, which finds the command, and the notices can be read', ({ lab }) => {
  const resources = join(dirname(fs.realpathSync(application)), 'resources')
  for (const folder of ['licences/main', 'licences/renderer', 'app.asar.unpacked/dist'])
    expect(fs.readFileSync(join(resources, folder, 'LICENSES.md'), 'utf8')).toContain('## jsep')

  const lacksPandas = spawnSync('/usr/bin/python3', ['-c', 'import pandas']).status !== 0
  test.skip(lacksPandas && !isSet('CI'), 'It needs python3-pandas.')
  const { env, ...options } = withoutNode(lab)
  fs.rmSync(lab.path('bin/glauber'))
  const script = `import glauber_lab as lab
lab.run({"methods": ["macroscopic"], "model": {"theta": 2, "delta": 1}, "time": {"end": 3}}, "a.glauber")
print(lab.table("a.glauber").t.max())`
  const modules = USE_APT ? {} : { PYTHONPATH: join(resources, 'python') }
  const printed = execFileSync('/usr/bin/python3', ['-c', script], {
    ...options,
    env: { ...env, ...modules },
  })
  expect(Number(printed)).toBe(3)
})

test('Ctrl-C makes the command checkpoint', async ({ lab }) => {
  const words = ['run', lab.write('long.toml', endless('Long')), '--checkpoint-every', '0.1']
  const child = spawn('glauber', words, withoutNode(lab))
  let said = ''
  child.stderr.on('data', (text) => (said += text))
  const closed = once(child, 'close')
  try {
    const files = () => fs.readdirSync(lab.folder, { recursive: true }).map(String)
    await expect.poll(() => files().some((name) => /\/.*\.glauber$/.test(name))).toBe(true)
  } finally {
    child.kill('SIGINT')
    await closed
  }
  expect(said).toContain('glauber resume')
})

test('under ulimit -v, where Electron cannot run, the command asks for Node and then uses it', ({ lab }) => {
  const options = withoutNode(lab)
  const experiment = lab.write('quench.toml', quench('Packaged'))
  const limited = () =>
    spawnSync('/bin/sh', ['-c', 'ulimit -v 64000000 && glauber run quench.toml --csv'], options)
  const refused = limited()
  expect(refused.status).toBe(1)
  expect(refused.stderr.toString()).toMatch(/^glauber: .*ulimit -v 64000000.*needs Node/)
  fs.symlinkSync(process.execPath, lab.path('bin/node'))
  expect(limited().stdout.toString()).toBe(glauber('run', experiment, '--csv'))
})

test.describe('installed with apt', () => {
  test.skip(!USE_APT, 'Installing needs root, and GLAUBER_TEST_APT=1 or CI.')

  test('it depends on every library that it links to', () => {
    const tree = run('apt-cache', 'depends', '--recurse', '--important', '--installed', 'glauber-lab')
    const { stdout } = spawnSync('dpkg', ['-L', ...tree.match(/^\w\S+/gm)!], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    })
    const brought = new Set(stdout.split('\n').map((path) => basename(path)))
    const linked = run('ldd', fs.realpathSync(application)).match(/\S+(?= =>)/g)!
    expect(linked).toEqual(expect.arrayContaining(['libasound.so.2', 'libgbm.so.1']))
    expect(linked.filter((library) => !brought.has(library))).toEqual([])
  })

  test('the desktop opens projects with it, and after removal nothing is left', ({ lab }) => {
    const project = lab.path('work.glauber')
    glauber('run', lab.write('small.toml', quench('Packaged', 2)), '-o', project)
    const typeOf = () => run('gio', 'info', '--attributes=standard::content-type', project)
    const { desktopName } = JSON.parse(fs.readFileSync(join(CHECKOUT, 'package.json'), 'utf8'))
    expect(typeOf()).toContain('application/x-glauber')
    expect(run('gio', 'mime', 'application/x-glauber').split('\n')[0]).toContain(desktopName)
    expect(run('desktop-file-validate', `/usr/share/applications/${desktopName}`)).not.toContain('error')

    const files = [...run('dpkg', '-L', 'glauber-lab').match(/^.*glauber.*$/gm)!, application]
    uninstall()
    expect(files.filter((path) => fs.lstatSync(path, { throwIfNoEntry: false }))).toEqual([])
    expect(typeOf()).not.toContain('application/x-glauber')
  })
})
