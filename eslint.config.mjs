import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import { builtinModules } from 'node:module'
import typescript from 'typescript-eslint'

const NODE = ['node:.*', ...builtinModules, 'piscina']
const TESTS = ['**/*.test.ts', '**/*.test-support.ts']
const ELECTRON = ['electron']
const WINDOW = ['vue', 'chart\\.js.*']
const layers = (...names) => names.map((name) => `(\\.\\./)+${name}(/.*)?`)

/** Holds the imports of one folder of src to the direction drawn in docs/architecture.md. */
const forbid = (folder, ...sources) => ({
  files: [`src/${folder}/**`],
  ignores: TESTS,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: `^(${sources.flat().join('|')})$`, message: `src/${folder} may not depend on this.` },
        ],
      },
    ],
  },
})

const HOSTS = ['main', 'preload', 'renderer', 'cli']

export default typescript.config(
  { ignores: ['out', 'dist', 'release', 'test-results', 'playwright-report', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/essential'],
  { languageOptions: { globals: globals.node } },
  { files: ['src/renderer/**', 'e2e/**', 'bench/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  {
    files: ['src/**/*.ts'],
    ignores: TESTS,
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  forbid('engine', NODE, ELECTRON, WINDOW, layers('figure', 'project', 'runner', 'ipc', ...HOSTS)),
  forbid('figure', NODE, ELECTRON, WINDOW, layers('project', 'runner', 'ipc', ...HOSTS)),
  forbid('project', ELECTRON, WINDOW, layers('figure', 'runner', 'ipc', ...HOSTS)),
  forbid('runner', ELECTRON, WINDOW, layers('figure', 'ipc', ...HOSTS)),
  forbid('ipc', NODE, ELECTRON, WINDOW, layers('project', 'runner', ...HOSTS)),
  forbid('cli', ELECTRON, WINDOW, layers('ipc', 'main', 'preload', 'renderer')),
  forbid('main', WINDOW, layers('preload', 'renderer', 'cli')),
  forbid('preload', NODE, WINDOW, layers('project', 'runner', 'main', 'renderer', 'cli')),
  forbid('renderer', NODE, ELECTRON, layers('project', 'runner', 'main', 'preload', 'cli')),
)
