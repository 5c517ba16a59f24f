// What the packages hold besides the program: the notices of others' work, and the scripts that start the command.
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { noticesFor } from '../build/notices.mts'
import { launch, ROOT } from './support/command'
import { scratch } from './support/scratch'
import { needsBash } from './support/systems'

const read = (path, encoding = 'utf8') => fs.readFileSync(join(ROOT, path), encoding)

it.each([
  ['dist', ['@resvg/resvg-wasm', 'brotli', 'dfa', 'jsep', 'assemblyscript', 'STIX']],
  ['out/main', ['jsep', 'assemblyscript']],
  ['out/renderer', ['brotli', 'jsep', 'katex', 'inter-ui', 'STIX']],
])('%s has a notice for all that it bundles', (folder, known) => {
  const notices = read(`${folder}/LICENSES.md`)
  const names = notices.match(/(?<=^## )\S+/gm)
  expect(names).toEqual(expect.arrayContaining(known))
  const anchors = names.map((name) => name.toLowerCase().replaceAll('.', ''))
  expect(anchors).toEqual(expect.arrayContaining([...new Set(notices.match(/(?<=\]\(#)[^)]+/g))]))
})

it('refuses to bundle a package that has no notice', () => {
  const folder = join(scratch(), 'node_modules/@some/thing')
  fs.mkdirSync(folder, { recursive: true })
  fs.writeFileSync(
    join(folder, 'package.json'),
    '{ "name": "@some/thing", "version": "1.0.0", "license": "MIT" }',
  )
  const files = [join(folder, 'lib/index.js')]
  expect(() => noticesFor(files)).toThrow(/@some\/thing is bundled, but has no licence file.*thing\.md/)
  fs.writeFileSync(join(folder, 'LICENCE.txt'), 'Take it.')
  expect(noticesFor(files)).toMatch(/## @some\/thing 1\.0\.0 \(MIT\)\n\n`+text\nTake it\./)
})

it('names the source of this version of resvg, and every crate that its binary names', () => {
  const notice = read('build/notices/resvg-wasm.md')
  expect(notice).toContain(`v${JSON.parse(read('node_modules/@resvg/resvg-wasm/package.json')).version}`)
  const binary = read('node_modules/@resvg/resvg-wasm/index_bg.wasm', 'latin1')
  const crates = new Set(Array.from(binary.matchAll(/\/([\w-]+)-\d+\.\d+\.\d+\/src\//g), ([, name]) => name))
  expect(crates).toContain('tiny-skia')
  expect([...crates].filter((name) => !notice.includes(`\`${name}\``))).toEqual([])
})

it.each([
  ['resources', 'glauber-lab'],
  ['Contents/Resources', 'Contents/MacOS/Glauber Lab'],
  ['resources', 'Glauber Lab.exe'],
])('the command in %s finds %s', async (resources, program) => {
  needsBash()
  const home = scratch()
  fs.cpSync(join(ROOT, 'build/command'), join(home, resources, 'command'), { recursive: true })
  const asNode = () => launch([join(home, resources, 'command/as-node'), 'a b']).ended
  expect(await asNode()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('application is not in'),
  })
  fs.mkdirSync(dirname(join(home, program)), { recursive: true })
  fs.writeFileSync(join(home, program), '#!/bin/sh\necho "$ELECTRON_RUN_AS_NODE $1 $3"\n', { mode: 0o755 })
  expect(await asNode()).toMatchObject({ status: 0, stdout: '1 --require a b\n' })
})
