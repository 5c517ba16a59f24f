import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { parse } from 'vue/compiler-sfc'

const SOURCE = join(import.meta.dirname, '../src')

/** What a file loads as it starts. Imports of types alone and `import()` tie nothing at that time. */
function valueImports(file, text = readFileSync(file, 'utf8')) {
  const { script, scriptSetup } = file.endsWith('.vue')
    ? parse(text).descriptor
    : { script: { content: text } }
  const code = `${script?.content ?? ''}\n${scriptSetup?.content ?? ''}`
  return ts
    .createSourceFile('file.ts', code, ts.ScriptTarget.Latest)
    .statements.filter((one) => one.moduleSpecifier && !one.isTypeOnly && !one.importClause?.isTypeOnly)
    .map((one) => one.moduleSpecifier.text)
    .filter((name) => name.startsWith('.'))
    .map((name) => join(dirname(file), name))
}

/** At least one circle of every tangle in a graph. */
function circlesIn(graph) {
  const [circles, cleared] = [[], new Set()]
  function visit(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file])
    else if (!cleared.has(file)) {
      for (const next of graph.get(file)) visit(next, [...path, file])
      cleared.add(file)
    }
  }
  for (const file of graph.keys()) visit(file, [])
  return circles
}

it('finds the imports that can make a circle, and the circle', () => {
  const text = `import type { A } from './a'\nimport { type B, b } from './b'\nexport * from './c'\nimport('./d')`
  expect(valueImports('x.ts', text)).toEqual(['b', 'c'])
  expect(valueImports('X.vue', `<script setup lang="ts">${text}</script>`)).toEqual(['b', 'c'])
  const graph = new Map(Object.entries({ a: ['b', 'c'], b: ['c'], c: ['d'], d: ['b'] }))
  expect(circlesIn(graph)).toEqual([['b', 'c', 'd', 'b']])
})

it('has no circle of value imports in src', () => {
  // A kernel and the code that it shares call each other by design, and are linked when they are compiled.
  const files = readdirSync(SOURCE, { recursive: true })
    .filter((name) => /\.(ts|vue)$/.test(name) && !/\bassembly\b|\.test\b|\.generated\b/.test(name))
    .map((name) => join(SOURCE, name))
  const resolved = (name) => [name, `${name}.ts`, join(name, 'index.ts')].filter((one) => files.includes(one))
  const graph = new Map(files.map((file) => [file, valueImports(file).flatMap(resolved)]))
  expect([...graph.values()].flat().length).toBeGreaterThan(files.length)
  const circles = circlesIn(graph).map((circle) => circle.map((file) => relative(SOURCE, file)).join(' → '))
  expect(circles).toEqual([])
})
