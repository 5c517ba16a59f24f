// Installs the package as a user would, outside the checkout: `npm run test:install`. It is apart from the
// other tests because it needs the npm registry, and because installing from git builds everything afresh.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { after, before, test } from 'node:test'
import { fileURLToPath, pathToFileURL } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const scratch = fs.mkdtempSync(join(tmpdir(), 'glauber-install-'))
const source = join(scratch, 'source')

// What `npm run` exports would point the inner npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(package|lifecycle|config_local)/.test(key)),
)
// The default from npm 12 on.
env.npm_config_allow_git = 'none'
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: 'pipe' })

// A repository of the working tree as it stands, since packing builds in the folder that it packs.
before(() => {
  const files = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')
  for (const file of files.filter((name) => name && fs.existsSync(join(root, name)))) {
    fs.cpSync(join(root, file), join(source, file))
  }
  run(source, 'git', 'init')
  run(source, 'git', 'add', '.')
  run(
    source,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    '-c',
    'commit.gpgsign=false',
    'commit',
    '-m',
    'Test',
  )
})

after(() => fs.rmSync(scratch, { recursive: true, force: true }))

function installAndUse(name, ...what) {
  const folder = join(scratch, `${name} é`)
  fs.mkdirSync(folder)
  fs.writeFileSync(join(folder, 'package.json'), '{}')
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...what)

  const installed = fs.readdirSync(join(folder, 'node_modules'), { recursive: true })
  assert.deepEqual(
    installed.filter((file) => /(^|\/)electron$|binding\.gyp$/.test(file)),
    [],
  )

  // No display, and nothing on the PATH but Node.
  const bin = join(folder, 'bin')
  fs.mkdirSync(bin)
  fs.symlinkSync(process.execPath, join(bin, 'node'))
  const glauber = (...words) =>
    execFileSync(join(folder, 'node_modules/.bin/glauber'), words, {
      cwd: folder,
      env: { PATH: bin },
      encoding: 'utf8',
      stdio: 'pipe',
    })
  assert.equal(glauber('--version').trim(), JSON.parse(fs.readFileSync(join(root, 'package.json'))).version)
  glauber('examples', '-o', 'examples')
  assert.deepEqual(fs.readdirSync(join(folder, 'examples')), fs.readdirSync(join(root, 'examples')))
  glauber('run', 'examples/figure-6.toml')
  const project = 'examples/figure-6.glauber'
  assert.match(glauber('export', project, '--csv'), /^stochastic,200,0\.9\d+,[^]*^macroscopic,200,0\.918/m)
  assert.match(glauber('export', project, '--svg'), /^<svg/)
  assert.match(glauber('export', project, '--pdf'), /^%PDF/)
  for (const file of ['python/glauber_lab.py', 'dist/LICENSES.md'])
    assert.ok(fs.existsSync(join(folder, 'node_modules/glauber-lab', file)), file)
}

test('from the packed tarball', () => {
  fs.symlinkSync(join(root, 'node_modules'), join(source, 'node_modules'))
  run(source, 'npm', 'pack', '--pack-destination', scratch)
  installAndUse(
    'tarball',
    join(
      scratch,
      fs.readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    ),
  )
})

test('from a git URL, as the manual says', () => {
  const [, option] = /npm install (\S+) git\+/.exec(fs.readFileSync(join(root, 'docs/installing.md'), 'utf8'))
  installAndUse('git', option, `git+${pathToFileURL(source)}`)
})
