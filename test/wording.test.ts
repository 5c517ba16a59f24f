// The window names settings by the form's labels. A key would send its user looking for a field that is not there.
import { readdirSync, readFileSync } from 'node:fs'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { IN_KEYS, IN_LABELS } from '../src/engine/experiment/words'
import { wordRemedy } from '../src/engine/measure/warning'
import { PARAMETER_NAMES, PARAMETERS } from '../src/engine/model/parameters'

const KEYS = PARAMETER_NAMES.map((name) => PARAMETERS[name].key.replace('.', '\\.'))
const ANY_KEY = RegExp(`\\b(${KEYS.join('|')})\\b|\\b[a-z_]+ = ["[]`)

/** These speak to someone who has a file or a command line before them, or say how to repeat a run from a file. */
const OF_FILES =
  /^(cli|project\/(text|read-experiment|slurm|toml|methods-paragraph)|engine\/experiment\/(charts|explain)|runner\/empty-result)/

const sources = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /\.(ts|vue)$/.test(file) && !/test|generated|assembly/.test(file) && !OF_FILES.test(file))

/** Its strings, and in a component the text between the tags. */
function textsOf(file) {
  const whole = readFileSync(`src/${file}`, 'utf8')
  const [, script = whole, template = ''] =
    /^<script[^>]*>([^]*?)<\/script>([^]*?)(<style|$)/.exec(whole) ?? []
  const texts = template.split(/<(?:"[^"]*"|[^>"])*>|{{[^]*?}}/)
  const visit = (node) => {
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) texts.push(node.text)
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile(file, script, ts.ScriptTarget.Latest))
  return texts
}

it('has no key in any sentence that the window can show', () => {
  const sentences = sources.flatMap((file) =>
    textsOf(file).flatMap((text) => (/\S \S/.test(text) ? `${file}: ${text}` : [])),
  )
  expect(sentences.length).toBeGreaterThan(1000)
  expect(sentences.filter((text) => ANY_KEY.test(text))).toEqual([])
})

it('never words anything with keys in the window', () => {
  const inWindow = sources.filter((file) => /^(renderer|main)\//.test(file))
  expect(inWindow.filter((file) => readFileSync(`src/${file}`, 'utf8').includes('IN_KEYS'))).toEqual([])
})

it.each(PARAMETER_NAMES)(
  'words a remedy for %s with its key for the command, and its label for the window',
  (name) => {
    for (const remedy of [{ set: { [name]: 1 } }, { clear: name }]) {
      expect(wordRemedy(remedy, IN_KEYS)[0]).toMatch(ANY_KEY)
      expect(wordRemedy(remedy, IN_LABELS)[0]).not.toMatch(ANY_KEY)
      expect(wordRemedy(remedy, IN_LABELS)[0]).toContain(PARAMETERS[name].label)
    }
  },
)
