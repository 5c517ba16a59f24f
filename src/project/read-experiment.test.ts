import fc from 'fast-check'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'smol-toml'
import { describe, expect, it } from 'vitest'
import { bits, experiments } from '../../test/support/arbitraries'
import { scratch } from '../../test/support/scratch'
import { parseExperiment } from '../engine/experiment/parse'
import { InputError } from '../engine/input-error'
import { EXAMPLES, GALLERY, galleryExperiments } from '../engine/gallery'
import { parseExperimentText, readExperiment } from './read-experiment'
import { experimentToToml } from './toml'

const CLEAN = `title = "Trempe à 0,5 – .5 #1"
# température
[model]
theta = 0.5
delta = 0.001
[initial]
x0 = -0.25
[time]
end = 20
[stochastic]
spins = 1000000
`
const expected = parseExperimentText(CLEAN, 'toml')
const JSON_TEXT = JSON.stringify(expected, null, 2)

function read(contents, name = 'expérience n° 1.toml', warn?) {
  const path = join(scratch(), name)
  writeFileSync(path, contents)
  return readExperiment(path, warn)
}

const utf16 = (text) => Buffer.from(text, 'utf16le')

describe('a file as people save it', () => {
  it('keeps its text as it is', () => {
    expect(expected).toMatchObject({ title: 'Trempe à 0,5 – .5 #1', initial: { x0: -0.25 } })
  })

  it.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
    ['UTF-16 with no mark', utf16(CLEAN)],
    ['Windows-1252', Buffer.from(CLEAN.replace('–', '\x96'), 'latin1')],
    ['one Latin-1 comment in UTF-8', Buffer.concat([Buffer.from('# été\n', 'latin1'), Buffer.from(CLEAN)])],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['other letter case', CLEAN.replace('[model]', '[Model]').replace('theta', 'THETA')],
    ['1e6', CLEAN.replace('1000000', '1E+6')],
    ['1_000_000', CLEAN.replace('1000000', '1_000_000')],
    ['.5 and 20.', CLEAN.replace('= 0.5', '= +.5').replace('20', '20.').replace('-0.25', '-.25')],
    ['typeset minus signs', CLEAN.replace('-0.25', '−0.25').replace('0.001', '1e–3')],
    ['typeset quotes', CLEAN.replace(/"(.*)"/, '“$1”')],
    ['invisible spaces', CLEAN.replace('end = ', '\u200bend\u00a0=\u202f')],
    ['a Markdown fence', `\n\`\`\`toml\n${CLEAN}\`\`\`\n`],
    ['JSON under another name', JSON_TEXT],
    ['JSON after a comment', `// mine\n${JSON_TEXT}`],
    [
      'JSON with comments',
      `\ufeff${JSON_TEXT.replace('0.5,\n', '.5, // 1,5 "\n').replace('"x0"', '/* [ */ "X0"')}`,
    ],
  ])('reads %s', async (_, contents) => {
    expect(await read(contents)).toEqual(expected)
  })

  it.each([
    ['0.5\n', '1,5\n', /Line 4 \(theta = 1,5\).*no decimal comma/],
    ['1000000', '1,000', /Line 11.*no decimal comma, separators/],
    ['1000000', '1 000 000', /Line 11.*separators/],
    ['1000000', '1.000.000', /Line 11.*separators/],
    ['1000000', '10^6', /Line 11.*or 1e6/],
    ['1000000', '99999999999999999999', /stochastic\.spins is 1e20, but/],
    ['20', '2*pi', /Line 9 \(end = 2\*pi\).*formula/],
    ['20', '1/2', /Line 9.*formula/],
    ['20', '1+2', /Line 9.*formula/],
    ['20', '1d6', /Line 9.*or 1e6/],
    ['20', '20 s', /Line 9.*unit/],
    ['20', '[10, 20]', /move the list to \[sweep\]/],
    ['spins', 'N', /Did you mean stochastic\.spins\?/],
    ['# température', 'N = 1000', /Did you mean stochastic\.spins\?/],
    ['theta', 'θ', /Line 4.*key in plain letters/],
    ['Trempe', '$\\delta$', /LaTeX.*single quotes/],
    ['[time]', '[sweep]\nspins = [100 200 400]\n[time]', /Line 9.*a list as \[1, 2\]/],
    ['[time]', '[sweep]\nspins = [1 000]\n[time]', /Line 9.*separators/],
    ['[time]', '[sweep]\nr = 0:0.1:1\n[time]', /Line 9.*a list as/],
    [
      '[time]',
      `[sweep]\nr = [${'0, '.repeat(10_001)}]\n[time]`,
      /sweep\.r has 10001 entries, but the limit is 10000/,
    ],
    ['[time]', `[profile]\ntimes = [${'1, '.repeat(65)}]\n[time]`, /has 65 entries, but the limit is 64/],
    ['0.5\n', '"0,5"\n', /model\.theta.*decimal comma/],
    ['0.5\n', 'nan\n', /model\.theta is NaN/],
    ['-0.25', '-inf', /initial\.x0 is -Infinity/],
    ['-0.25', '1e999', /initial\.x0 is Infinity/],
    ['end = 20', 'end = 20\nend = 30', /Line 10.*twice/],
    ['end = 20', 'end = 20\nEnd = 30', /time\.end is given twice, as end and as End/],
    ['[time]', '[MODEL]\n[time]', /model is given twice/],
    ['[time]', '[sweep]\nspins = [1,000,2,000]\n[time]', /Line 9.*separators/],
    ['[time]', '[sweep]\nv0 = { from = 0,3, to = 1, count = 2 }\n[time]', /Line 9.*decimal comma/],
    ['[time]', '[__proto__]\nx = 1\n[time]', /__proto__/],
    ['20', '['.repeat(1e5), /nesting.*limit of 32/],
    ['end', 'a.'.repeat(1e4) + 'end', /nesting.*limit of 32/],
  ])('refuses %j written otherwise (%#)', async (clean, written, message) => {
    const error = await read(CLEAN.replace(clean, written)).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(message)
  })

  it('reads a number whole across an invisible space', async () => {
    expect(await read(CLEAN.replace('-0.25', '-0.\u200b25'))).toEqual(expected)
  })

  it('takes a lone value for a list of one, as MATLAB writes it', () => {
    const lone = { methods: 'macroscopic', model: { delta: 1 }, time: { end: 1 }, sweep: { theta: 0.5 } }
    const text = JSON.stringify({ ...lone, cases: { force: 1 }, charts: { quantities: 'v' } })
    expect(parseExperimentText(text, 'json')).toMatchObject({
      methods: ['macroscopic'],
      sweep: { theta: [0.5] },
      cases: [{ force: 1 }],
      charts: [{ quantities: ['v'] }],
    })
  })

  it.each([
    [JSON_TEXT.replace('0.5,\n', '0,5,\n'), /Line \d+.*decimal comma/],
    [JSON_TEXT.replace('"theta"', '"delta": 1, "theta"'), /Line \d+.*twice/],
    [JSON_TEXT.replace('0.5,\n', 'NaN,\n'), /Line \d+.*finite/],
    [JSON_TEXT.slice(0, -1), /not valid JSON/],
    [JSON_TEXT.replace('0.5,\n', '1/2,\n'), /Line \d+.*formula/],
    ['['.repeat(1e5), /nesting.*limit of 32/],
    ['\n', /empty/],
    ['PK\x03\x04', /ZIP archive/],
    [' '.repeat(2 ** 24 + 1), /limit of 16 MiB/],
  ])('refuses bad JSON (%#)', async (contents, message) => {
    await expect(read(contents, 'e.json')).rejects.toThrow(message)
  })
})

describe('valid text', () => {
  const BASE = '[model]\ndelta = 0.1\ntheta = 1.000\n[time]\n'
  const whole = (part) => (part.startsWith('end') ? BASE + part : `${part}\n${BASE}end = 20`)

  /** The warnings on some TOML, which must be read as any parser reads it. */
  function warningsOn(text) {
    const warnings = []
    expect(parseExperimentText(text, 'toml', (one) => warnings.push(one))).toEqual(
      parseExperiment(parse(text)),
    )
    return warnings
  }

  it.each([
    ['stochastic.spins = 100.000', /^Line 1 .* read as 100\. If you meant 100000,/],
    ['[sweep]\nspins = [10, 20.000]', /^Line 2 .* read as 20\. If you meant 20000,/],
    ['end = 2.500', /read as 2\.5\. If you meant 2500,/],
    ['sweep.x0 = [0,25,0,75]', /4 numbers \[0, 25, 0, 75\]\. If you meant \[0\.25, 0\.75\]/],
    ['sweep.x0 = [0,1,0,2]', /If you meant \[0\.1, 0\.2\]/],
    ['sweep.v0 = [0,3, 1, -1,5]', /If you meant \[0\.3, 1, -1\.5\]/],
    ['sweep.theta = [1,5]', /\[1, 5\]\. If you meant \[1\.5\]/],
    [
      'title = "$\\theta$ and $\\tau$"',
      /\\theta is read as the control character \\t and "heta".*single quotes/,
    ],
    ['notes = """\\\\ $\\nu$"""', /\\nu is read as the control character \\n and "u"/],
    ['charts = [{ title = "\\beta" }]', /\\beta is read as the control character \\b/],
  ])('is read as written, with a warning for %s', (part, message) => {
    expect(warningsOn(whole(part))).toEqual([expect.stringMatching(message)])
  })

  it.each([
    'sweep.spins = [100,200]',
    'sweep.spins = [0x10,1_000]',
    'sweep.x0 = [-1,1]',
    'sweep.x0 = [0,1]',
    'sweep.x0 = [0, 25, 0, 75]',
    'sweep.x0 = [0.5,25]',
    'sweep.theta = [1,2]',
    'sweep.theta = [1,2,4,8]',
    'sweep.delta = [1,100]',
    'sweep.stretch = [1,10]',
    'profile.times = [0,5,10,20]',
    'cases = [{ force = [[0,0],[10,5]] }]',
    'charts = [{ y_range = [0,25], points = [1,1] }]',
    'end = 6.283',
    "title = '$\\theta$ = 1,5' # spins = 100.000",
    'title = "$\\\\theta$\\nnext\\tcolumn"',
  ])('gives no warning for %s', (part) => expect(warningsOn(whole(part))).toEqual([]))

  it('gives none for the examples, or where every number has three decimals', async () => {
    expect(warningsOn(whole('end = 10.000').replace('0.1', '0.100'))).toEqual([])
    const folder = join(import.meta.dirname, '../../examples')
    for (const name of readdirSync(folder)) await readExperiment(join(folder, name), expect.fail)
  })

  it('is warned of in JSON too, and before a refusal that the slip explains', () => {
    const warnings = []
    const text = '{"title":"\\tau","Sweep":{"THETA":[0,5]},"stochastic":{"spins":1.500}}'
    expect(() => parseExperimentText(text, 'json', (one) => warnings.push(one))).toThrow(InputError)
    expect(warnings.join()).toMatch(/double each backslash.*If you meant \[0\.5\].*If you meant 1500/)
  })

  it('that is not UTF-8 gets a warning, unless that is only in a comment', async () => {
    const warnings = []
    for (const start of ['# \xe9t\xe9', '#\r\ntitle = "\xc7\xe0\xea"'])
      await read(Buffer.from(whole(start), 'latin1'), 'e.toml', (one) => warnings.push(one))
    expect(warnings).toEqual([
      expect.stringMatching(/e\.toml: Line 2 is not UTF-8.*Windows-1252: title = "Çàê"/),
    ])
  })
})

describe('any experiment', () => {
  it('reads back from its TOML and its JSON', () => {
    const roundTrip = fc.property(experiments, (experiment) => {
      expect(bits(parseExperimentText(experimentToToml(experiment), 'toml'))).toEqual(bits(experiment))
      const json = JSON.stringify(experiment)
      expect(JSON.stringify(parseExperimentText(json, 'json'))).toBe(json)
    })
    fc.assert(roundTrip, { seed: 2, numRuns: 300 })
    for (const example of [...GALLERY, ...EXAMPLES].flatMap((item) =>
      galleryExperiments(item, 'published'),
    )) {
      expect(parseExperimentText(experimentToToml(example), 'toml')).toEqual(example)
    }
  })

  it('that is mangled gives an experiment or an InputError, and nothing else', () => {
    const noise = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 3 }),
      fc.constantFrom(...'"\'[]{},.=\\#/*−\n'),
    )
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), noise), { maxLength: 4 })
    const survives = fc.property(fc.constantFrom('toml', 'json'), edits, (format, changes) => {
      const mangled = changes.reduce(
        (text, [at, cut, put]) =>
          text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
        format === 'toml' ? CLEAN : JSON_TEXT,
      )
      try {
        parseExperimentText(mangled, format)
      } catch (error) {
        expect(error).toBeInstanceOf(InputError)
      }
    })
    fc.assert(survives, { seed: 3, numRuns: 3000 })
  })
})

it('says that an empty table records nothing, but not of an experiment that a program wrote out in full', () => {
  const [text, warnings] = ['[model]\ntheta = 2\ndelta = 1\n[time]\nend = 99\n[spectrum]\n', []]
  const experiment = parseExperimentText(text, 'toml', (message) => warnings.push(message))
  parseExperimentText(JSON.stringify(experiment), 'json', (message) => warnings.push(message))
  expect(warnings).toEqual(['[spectrum] is empty, so nothing is recorded for it. Give spectrum.from.'])
})
