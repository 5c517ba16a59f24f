// Compiles each src/**/assembly/index.ts to WebAssembly and embeds it in wasm.generated.ts beside that
// folder, so that no bundle has to find a .wasm file at run time.
import asc from 'assemblyscript/asc'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

const source = fileURLToPath(new URL('../src', import.meta.url))

// TypeScript allows no decorator on a function, so the sources write it as a comment that tools can parse.
function readFile(name, folder) {
  const file = path.resolve(folder, name)
  return existsSync(file) ? readFileSync(file, 'utf8').replaceAll('// @inline', '@inline') : null
}

async function compile(folder) {
  let binary
  const { error } = await asc.main(
    [
      'index.ts',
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
    { stderr: process.stderr, readFile, writeFile: (_name, contents) => (binary = contents) },
  )
  if (error) process.exit(1)
  const text = `export const wasmBase64: string = '${Buffer.from(binary).toString('base64')}'\n`
  writeFileSync(path.join(folder, '..', 'wasm.generated.ts'), text)
}

// Arguments: a part of the path, to compile only that; then options for the compiler, such as --debug
// to give a profiler the functions' names.
const wanted = process.argv[2] ?? ''
for (const entry of readdirSync(source, { recursive: true })) {
  if (entry.endsWith(path.join('assembly', 'index.ts')) && entry.includes(wanted)) {
    await compile(path.join(source, path.dirname(entry)))
  }
}
