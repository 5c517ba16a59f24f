// Compiles each src/**/assembly folder to WebAssembly and embeds it in wasm.generated.ts beside that folder,
// so that no bundle has to find a .wasm file at run time. A folder's index.ts gives one module. Otherwise each
// file that re-exports common.ts is a kernel, and gives a module of its name.
import asc from 'assemblyscript/asc'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

const source = fileURLToPath(new URL('../src', import.meta.url))

// TypeScript allows no decorator on a function, so the sources write it as a comment that tools can parse.
function readFile(name, folder, entry) {
  const file = path.resolve(folder, name)
  if (!existsSync(file)) return null
  const text = readFileSync(file, 'utf8').replaceAll('// @inline', '@inline')
  return entry && name.endsWith('current-kernel.ts')
    ? text.replace('./split', `./${path.parse(entry).name}`)
    : text
}

async function compile(folder, entry) {
  let binary
  const { error } = await asc.main(
    [
      entry,
      '--baseDir',
      folder,
      '--outFile',
      'out.wasm',
      '-O3',
      '--noAssert',
      '--runtime',
      'stub',
      ...process.argv.slice(3),
    ],
    {
      stderr: process.stderr,
      readFile: (name, base) => readFile(name, base, entry),
      writeFile: (_name, contents) => (binary = contents),
    },
  )
  if (error) process.exit(1)
  return Buffer.from(binary).toString('base64')
}

async function embedded(folder) {
  if (existsSync(path.join(folder, 'index.ts')))
    return `wasmBase64: string = '${await compile(folder, 'index.ts')}'`
  const modules = {}
  for (const name of readdirSync(folder).filter((one) => one.endsWith('.ts'))) {
    const isKernel = readFile(name, folder).includes("export * from './common'")
    if (isKernel) modules[path.parse(name).name] = await compile(folder, name)
  }
  return `modulesBase64 = ${JSON.stringify(modules)}`
}

// Arguments: a part of the path, to compile only that; then options for the compiler, such as --debug
// to give a profiler the functions' names.
const wanted = process.argv[2] ?? ''
for (const entry of readdirSync(source, { recursive: true })) {
  if (path.basename(entry) !== 'assembly' || !entry.includes(wanted)) continue
  const folder = path.join(source, entry)
  writeFileSync(path.join(folder, '..', 'wasm.generated.ts'), `export const ${await embedded(folder)}\n`)
}
