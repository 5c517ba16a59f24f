// npm run check: types, lint and the quick tests, side by side. Only what fails is printed in full.
import { exec } from 'node:child_process'

const COMMANDS = [
  'tsc -p tsconfig.node.json',
  'vue-tsc -p tsconfig.web.json',
  'npm run lint',
  'vitest run --mode quick',
]

for (const command of COMMANDS) {
  exec(command, { maxBuffer: Infinity }, (error, output, messages) => {
    console.log(error ? `${output}${messages}\nFailed: ${command}` : `Passed: ${command}`)
    if (error) process.exitCode = 1
  })
}
