import fs from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { referencePage } from '../build/reference-page'
import { VERSION } from '../src/engine/version'
import { parseExperimentText } from '../src/project/read-experiment'
import { TABLES } from '../src/project/tables'
import { launch, ROOT, workplace } from './support/command'
import { itRequires, pythonWith } from './support/requires'

const page = (name) => fs.readFileSync(join(ROOT, name), 'utf8')
const blocks = (name, language) =>
  [...page(name).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map((match) => match[1])

it('has the experiment reference current (npm run docs rewrites it)', async () => {
  await expect(referencePage(page('docs/experiments.md'))).toMatchFileSnapshot('../docs/experiments.md')
  for (const text of blocks('docs/experiments.md', 'toml')) parseExperimentText(text, 'toml')
})

it('names every command, option, table and column of the command line', async () => {
  const { ok } = workplace()
  const manual = page('docs/command-line.md')
  const commands = (await ok('--help')).match(/^ {2}\w+(?= \[options)/gm).map((name) => name.trim())
  expect(commands).toContain('resume')
  for (const command of commands) {
    expect(manual).toContain(`glauber ${command}`)
    for (const option of (await ok(command, '--help')).match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm))
      expect(manual).toContain(option)
  }
  for (const [name, { header }] of Object.entries(TABLES))
    expect(manual).toMatch(new RegExp(`\`${name}\`[^]*${header.join(',')}`))
})

it('cites this version', () => {
  expect(page('CITATION.cff')).toContain(`\nversion: ${VERSION}\n`)
})

const python = pythonWith('numpy', 'matplotlib')

itRequires(Boolean(python), 'Python with NumPy and Matplotlib')('has a NumPy example that runs', async () => {
  const { ok, folder, at } = workplace()
  await ok('run', 'figure-6')
  const [script] = blocks('docs/file-format.md', 'python')
  const env = { ...process.env, MPLBACKEND: 'Agg' }
  const { status, stderr } = await launch([python, '-c', script], { cwd: folder, env }).ended
  expect(status, stderr).toBe(0)
  expect(fs.statSync(at('figure-6.png')).size).toBeGreaterThan(10_000)
})
