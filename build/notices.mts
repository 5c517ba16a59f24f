// Writes LICENSES.md beside a bundle. Vite's own list skips fonts, and has a bare heading for a package with no
// licence file. What a package leaves unsaid is in notices/NAME.md, where a link such as (#mit) brings in that text.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, parse, resolve } from 'node:path'
import { normalizePath, type Plugin } from 'vite'

const FOLDER = 'build/notices'
const read = (...path: string[]) => readFileSync(join(...path), 'utf8').trim()
const quoted = (text: string) => `\`\`\`\`text\n${text}\n\`\`\`\``

/** The folder of the work that a bundled file comes from, unless it is ours. */
function originOf(file: string): string | undefined {
  // The kernels hold parts of the compiler's standard library.
  if (file.endsWith('/wasm.generated.ts')) return 'node_modules/assemblyscript'
  return /^.*(node_modules\/(@[^/]+\/)?[^/.][^/]*|src\/figure\/font(?=\/.*\.woff))/.exec(file)?.[0]
}

function section(folder: string): string {
  const manifest = join(folder, 'package.json')
  const { name = 'STIX', version, license } = existsSync(manifest) ? JSON.parse(read(manifest)) : {}
  const own = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
  const added = join(FOLDER, `${parse(name).base}.md`)
  const texts = own.map((file) => quoted(read(folder, file)))
  if (existsSync(added)) texts.unshift(read(added))
  if (texts.length === 0)
    throw new Error(`${name} is bundled, but has no licence file. Write its notice in ${added}.`)
  return [`## ${[name, version, license && `(${license})`].filter(Boolean).join(' ')}`, ...texts].join('\n\n')
}

/** The notices for a bundle of these files. */
export function noticesFor(files: string[]): string {
  const folders = new Set(files.flatMap((file) => originOf(normalizePath(file)) ?? []))
  const sections = [...new Set([...folders].map(section))].sort()
  const texts = readdirSync(join(FOLDER, 'texts')).flatMap((file) => {
    const { name } = parse(file)
    const link = `(#${name.toLowerCase().replaceAll('.', '')})`
    return sections.some((text) => text.includes(link))
      ? `## ${name}\n\n${quoted(read(FOLDER, 'texts', file))}`
      : []
  })
  return `${['# The work of others in this build of Glauber Lab', ...sections, ...texts].join('\n\n')}\n`
}

/** One list for all the builds that share the plugin, as a program and its worker do. */
export function notices(): Plugin {
  const files: string[] = []
  return {
    name: 'notices',
    sharedDuringBuild: true,
    generateBundle(_options, bundle) {
      for (const part of Object.values(bundle)) {
        const sources = part.type === 'chunk' ? part.moduleIds : part.originalFileNames
        const real = sources.filter((source) => !source.startsWith('\0'))
        files.push(...real.map((source) => resolve(this.environment.config.root, source)))
      }
    },
    writeBundle: ({ dir = '' }) => writeFileSync(join(dir, 'LICENSES.md'), noticesFor(files)),
  }
}
