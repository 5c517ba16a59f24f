import fs from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { referencePage } from '../build/reference-page'
import { program } from '../src/cli/program'
import { VIEW_NAMES } from '../src/engine/experiment/charts'
import { VERSION } from '../src/engine/version'
import { parseExperimentText } from '../src/project/read-experiment'
import { shellWord } from '../src/project/shell'
import { anchorOf } from '../src/renderer/help/manual'
import { GLAUBER, launch, ROOT, workplace } from './support/command'
import { itRequires, pythonWith } from './support/requires'

const page = (name) => fs.readFileSync(join(ROOT, name), 'utf8')
const blocks = (name, language) =>
  [...page(name).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map((match) => match[1])

const pages = fs.readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'))

it.each(pages.filter((name) => page(`docs/${name}`).includes('<!-- generated')))(
  'has the reference in %s current (npm run docs rewrites it)',
  (name) => expect(referencePage(page(`docs/${name}`))).toMatchFileSnapshot(`../docs/${name}`),
)

it('has experiments that can be read', () => {
  const experiments = blocks('docs/experiments.md', 'toml')
  const charts = blocks('docs/charts.md', 'toml').map((text) => experiments[0] + text)
  for (const text of [...experiments, ...charts]) parseExperimentText(text, 'toml')
})

it('names every command, option and view', () => {
  const manual = page('docs/command-line.md')
  expect(program.commands.length).toBeGreaterThan(0)
  for (const command of program.commands) {
    expect(manual).toContain(`glauber ${command.name()}`)
    for (const { long, hidden } of command.options) if (!hidden) expect(manual).toContain(long)
  }
  for (const view of VIEW_NAMES) expect(page('docs/charts.md')).toMatch(RegExp(`^\\|[^|]*\`${view}\``, 'm'))
})

it('has no link to a file or a heading that does not exist', () => {
  const prose = (name) => page(name).replace(/```[^]*?```/g, '')
  const anchors = (name) =>
    prose(name)
      .match(/(?<=^#+ ).*/gm)
      .map(anchorOf)
  for (const name of ['README.md', ...pages.map((one) => `docs/${one}`)]) {
    for (const [link, file, anchor] of prose(name).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(name), file) : name
      expect.soft(fs.existsSync(join(ROOT, target)), `${name}: ${link}`).toBe(true)
      if (anchor) expect.soft(anchors(target), `${name}: ${link}`).toContain(anchor)
    }
  }
})

it('lists every page in the README', () => {
  for (const name of pages) expect(page('README.md')).toContain(`](docs/${name})`)
})

it('has first commands that run, and print what the page of the command line shows', async () => {
  const { start } = workplace()
  let said = ''
  for (const [line] of blocks('docs/command-line.md', 'sh')[0].matchAll(/(?<=^glauber )[^#\n]+/gm)) {
    const { status, stderr } = await start(line.trim().split(' ')).ended
    expect(status, stderr).toBe(0)
    said += stderr
  }
  expect(said).toContain(blocks('docs/command-line.md', 'text')[0])
})

it('has a README whose commands run, and give the numbers and the picture that it shows', async () => {
  const { start, at } = workplace()
  const readme = page('README.md')
  const { scripts } = JSON.parse(page('package.json'))
  // Installing, opening the window and testing cannot be done from within a test.
  for (const [, name] of readme.matchAll(/^npm (?!ci)(\w+)/gm)) expect(scripts).toHaveProperty(name)

  fs.writeFileSync(at('noise.toml'), `${blocks('README.md', 'toml')[0]}stochastic.seed = 1\n`)
  let said = ''
  for (const [, line] of readme.matchAll(/node dist\/glauber\.js ([^`#\n]+)/g)) {
    const { status, stderr } = await start(line.trim().split(' ')).ended
    expect(status, stderr).toBe(0)
    said += stderr
  }
  // The README leaves the seed to chance, so its numbers need hold only within their errors.
  const MEASURED = /([\d.]+) ± ([\d.]+) +/g
  const [shown] = blocks('README.md', 'text')
  const form = (text) => text.replace(MEASURED, '± ').replace(/ +/g, ' ')
  expect(form(said)).toContain(form(shown))
  const [ours, theirs] = [said, shown].map((text) => [...text.matchAll(MEASURED)])
  expect(theirs).toHaveLength(2)
  for (const [i, [, value, error]] of theirs.entries())
    expect(Math.abs(ours[i][1] - value)).toBeLessThan(4 * Math.hypot(ours[i][2], error))

  // A PNG starts with its width and height.
  const [, picture] = readme.match(/<img src="docs\/images\/(.*?)"/)
  const header = (path) => fs.readFileSync(path).subarray(0, 24)
  expect(header(at(picture))).toEqual(header(join(ROOT, 'docs/images', picture)))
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

const withPandas = pythonWith('pandas')

/** Runs Python with the module where it lies, or else beside a copy of it, with the built command on the PATH. */
async function withRecipe(script, { copied = false } = {}) {
  const { folder, at } = workplace()
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH }
  if (copied) {
    fs.copyFileSync(join(ROOT, 'python/glauber_lab.py'), at('glauber_lab.py'))
    fs.writeFileSync(at('glauber'), `#!/bin/sh\nexec ${GLAUBER.map(shellWord).join(' ')} "$@"\n`, {
      mode: 0o755,
    })
  } else env.PYTHONPATH = join(ROOT, 'python')
  const { status, stdout, stderr } = await launch([withPandas, '-c', script], { cwd: folder, env }).ended
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
  return JSON.parse(stdout.trimEnd().split('\n').at(-1))
}

const itWithPandas = itRequires(
  Boolean(withPandas) && process.platform !== 'win32',
  'pandas and a POSIX shell',
)

itWithPandas('has a Python recipe whose example gives tables of the right numbers', async () => {
  const { shape, start, rates } = await withRecipe(`${blocks('docs/python.md', 'python')[0]}
import json
rates = fits[["theta", "rate"]].values.tolist()
print(json.dumps({"shape": x.shape, "start": x.iloc[0].tolist(), "rates": rates}))`)
  expect({ shape, start }).toEqual({ shape: [501, 3], start: [0.2, 0.2, 0.2] })
  expect(rates).toHaveLength(6)
  // The law δ/θ is the limit of small δ and a small amplitude.
  for (const [theta, rate] of rates) expect(Math.abs(rate / (0.05 / theta) - 1)).toBeLessThan(0.02)
})

itWithPandas('has a Python recipe that passes on errors and warnings, and keeps finished work', async () => {
  const said = await withRecipe(
    `
import json, os, warnings, glauber_lab as lab
warnings.simplefilter("error", UserWarning)
def outcome(delta, force=False):
    experiment = {"methods": ["averaged"], "model": {"theta": 2, "delta": delta}, "time": {"end": 1}}
    try:
        lab.run(experiment, "one.glauber", force)
        return os.stat("one.glauber").st_mtime_ns
    except (lab.GlauberError, UserWarning) as error:
        return f"{type(error).__name__}: {error}"
print(json.dumps([outcome(-1), outcome(0.1) == outcome(0.1), outcome(0.5), outcome(0.5, force=True)]))`,
    { copied: true },
  )
  expect(said).toEqual([
    expect.stringMatching(/^GlauberError: .*model\.delta/s),
    true,
    expect.stringMatching(/^GlauberError: .*holds another experiment/),
    expect.stringMatching(/^UserWarning: .*δ = 0.5 is outside/),
  ])
})

itWithPandas(
  'has a Python recipe that takes a range or a zip, and saves when it is interrupted',
  async () => {
    const said = await withRecipe(`
import glob, json, os, signal, threading, time, zipfile, glauber_lab as lab
def interrupt():
    while not glob.glob("one.glauber.checkpoints/*/*.glauber"):
        time.sleep(0.01)
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
threading.Thread(target=interrupt, daemon=True).start()
model = {"theta": zip([0, 10], [2, 1]), "delta": 1}
try:
    lab.run({"model": model, "time": {"end": 10}, "stochastic": {"trajectories": 1e8}, "sweep": {"x0": range(2)}}, "one.glauber")
except KeyboardInterrupt:
    result = json.loads(zipfile.ZipFile("one.glauber").read("project.json"))["experiments"][0]["result"]
    experiment, saved = result["experiment"], result["provenance"]["seconds"] > 0
    print(json.dumps([experiment["model"]["theta"], experiment["sweep"]["x0"], saved, os.path.exists("one.glauber.lock")]))`)
    expect(JSON.stringify(said)).toBe('[[[0,2],[10,1]],[0,1],true,false]')
  },
)
