import fc from 'fast-check'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { bits, experiments } from '../../test/support/arbitraries'
import { scratch } from '../../test/support/scratch'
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

function read(contents, name = 'expérience n° 1.toml') {
  const path = join(scratch(), name)
  writeFileSync(path, contents)
  return readExperiment(path)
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
    [
      'JSON with comments',
      `\ufeff${JSON_TEXT.replace('0.5,\n', '.5, // 1,5 "\n').replace('"x0"', '/* [ */ "X0"')}`,
    ],
  ])('reads %s', async (_, contents) => {
    expect(await read(contents)).toEqual(expected)
  })

  it.each([
    ['0.5\n', '1,5\n', /Line 4 \(theta = 1,5\).*write 1\.5 if it is a decimal comma/],
    ['1000000', '1,000', /Line 11.*decimal comma, or 1000 if it separates thousands/],
    ['1000000', '1 000 000', /Line 11.*without separators/],
    ['1000000', '1.000.000', /Line 11.*without separators/],
    ['1000000', '10^6', /Line 11.*as 1e6/],
    ['1000000', '99999999999999999999', /stochastic\.spins is 1e20, but/],
    ['0.5\n', '"0,5"\n', /model\.theta.*decimal comma/],
    ['0.5\n', 'nan\n', /model\.theta is NaN/],
    ['-0.25', '-inf', /initial\.x0 is -Infinity/],
    ['-0.25', '1e999', /initial\.x0 is Infinity/],
    ['end = 20', 'end = 20\nend = 30', /Line 10.*twice/],
    ['end = 20', 'end = 20\nEnd = 30', /time\.end is given twice, as end and as End/],
    ['[time]', '[MODEL]\n[time]', /model is given twice/],
    ['[time]', '[sweep]\nv0 = [1,5]\n[time]', /Line 9.*decimal comma, or 1, 5 with a space/],
    ['[time]', '[sweep]\nv0 = [0,3, 0,5]\n[time]', /Line 9.*0,3 is ambiguous/],
    ['[time]', '[sweep]\nspins = [1,000,2,000]\n[time]', /Line 9.*1,000 is ambiguous/],
    ['[time]', '[sweep]\nv0 = { from = 0,3, to = 1, count = 2 }\n[time]', /Line 9.*decimal comma/],
    ['[time]', '[__proto__]\nx = 1\n[time]', /__proto__/],
    ['20', '['.repeat(1e5), /nesting.*limit of 32/],
    ['end', 'a.'.repeat(1e4) + 'end', /nesting.*limit of 32/],
  ])('refuses %j written otherwise (%#)', async (clean, written, message) => {
    const error = await read(CLEAN.replace(clean, written)).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(message)
  })

  it.each(['v0 = [1,2,4]', 'v0 = [0.5,1]', 'v0 = [1, 5]', 'spins = [100,1000]'])(
    'reads the list in %s',
    (line) => {
      const [key, list] = line.split(' = ')
      expect(parseExperimentText(`${CLEAN}[sweep]\n${line}`, 'toml').sweep[key]).toEqual(JSON.parse(list))
    },
  )

  it.each([
    [JSON_TEXT.replace('0.5,\n', '0,5,\n'), /Line \d+.*decimal comma/],
    [JSON_TEXT.replace('"theta"', '"delta": 1, "theta"'), /Line \d+.*twice/],
    [JSON_TEXT.replace('0.5,\n', 'NaN,\n'), /Line \d+.*finite/],
    [JSON_TEXT.slice(0, -1), /not valid JSON/],
    [Buffer.from('{"title": "\x95\\\x83"}', 'latin1'), /read as Windows-1252/],
    ['\n', /empty/],
    ['PK\x03\x04', /ZIP archive/],
    [' '.repeat(2 ** 24 + 1), /limit of 16 MiB/],
  ])('refuses bad JSON (%#)', async (contents, message) => {
    await expect(read(contents, 'e.json')).rejects.toThrow(message)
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
