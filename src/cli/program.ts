import { Command, CommanderError } from 'commander'
import { InputError, messageOf } from '../engine/input-error'
import { VERSION } from '../engine/version'
import { equilibriumCommand } from './commands/equilibrium'
import { examplesCommand } from './commands/examples'
import { exportCommand } from './commands/export'
import { infoCommand } from './commands/info'
import { mergeCommand } from './commands/merge'
import { paperCommand } from './commands/paper'
import { resumeCommand } from './commands/resume'
import { runCommand } from './commands/run'
import { slurmCommand } from './commands/slurm'
import { unitsCommand } from './commands/units'
import { examples, quietOption } from './options'
import { setQuiet, warn } from './terminal'

const BAD_INPUT = 2

export const program = new Command('glauber')
  .description(
    'Glauber Lab: a harmonic oscillator coupled to Ising spins under Glauber dynamics (arXiv:1007.1806).',
  )
  .version(VERSION)
  .exitOverride()
  .showHelpAfterError('Add --help for the usage.')
  .hook('preAction', (_, command) => setQuiet(Boolean(command.opts().quiet)))
  .addHelpText(
    'after',
    `${examples('run figure-6 --plot quench.png', 'info figure-6.glauber', 'export figure-6.glauber --svg -o figure-6.svg')}

Data goes to stdout and messages to stderr. Exit status: 0 done, 2 bad input, 1 any other failure.`,
  )

for (const command of [
  runCommand,
  resumeCommand,
  infoCommand,
  exportCommand,
  mergeCommand,
  slurmCommand,
  paperCommand,
  examplesCommand,
  equilibriumCommand,
  unitsCommand,
]) {
  program.addCommand(command.addOption(quietOption()).copyInheritedSettings(program))
}
slurmCommand.showHelpAfterError('Add --help for the usage. Options for sbatch go after --.')

function fail(error: unknown): void {
  // Commander has said what is wrong already.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT
  else {
    warn(process.env.GLAUBER_DEBUG && error instanceof Error ? String(error.stack) : messageOf(error))
    process.exitCode = error instanceof InputError ? BAD_INPUT : 1
  }
}

export async function runProgram(): Promise<void> {
  await program.parseAsync().catch(fail)
}
