import { randomInt } from 'node:crypto'
import { chmod, mkdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { withSeed } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { writeAtomically } from './atomic'
import { readExperiment } from './read-experiment'
import { shellWord } from './shell'
import { experimentToToml } from './toml'

export interface SlurmJob {
  experiment: Experiment
  /** How many shards the array has. */
  tasks: number
  /** The merged project, relative to the job's folder. */
  output: string
  /** The words that start `glauber` on a compute node. */
  command?: string[]
  /** Whether the merge may replace `output`. */
  force?: boolean
  checkpointSeconds?: number
}

export const SLURM_FILES = {
  experiment: 'experiment.toml',
  submit: 'submit.sh',
  shards: 'shards',
  logs: 'logs',
}

/** The status of submit.sh if the cluster allows no array so large. */
export const TOO_MANY_TASKS = 3

/** #SBATCH lines are not read by the shell, and have no safe quoting, so a job's name is cut down. */
function jobName(title: string): string {
  const words = title.normalize('NFKD').match(/[A-Za-z0-9]+/g) ?? []
  return ['glauber', ...words].join('-').slice(0, 48)
}

function preamble({ command = ['glauber'] }: SlurmJob): string {
  return `set -euo pipefail

# If compute nodes find the program elsewhere, set GLAUBER to its path, or load your modules here.
glauber=(${command.map(shellWord).join(' ')})
if [[ -n \${GLAUBER:-} ]]; then glauber=("$GLAUBER"); fi`
}

function arrayScript(job: SlurmJob): string {
  const every = job.checkpointSeconds === undefined ? '' : ` --checkpoint-every ${job.checkpointSeconds}`
  return `#!/bin/bash
# Computes one shard of experiment.toml. Start it with submit.sh.
#SBATCH --job-name=${jobName(job.experiment.title)}
#SBATCH --array=1-${job.tasks}
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
${preamble(job)}

# Before it kills a task that is pre-empted or out of time, Slurm sends SIGTERM, and glauber checkpoints.
# --resume carries on from there, and returns at once if the shard is finished. There is one worker for
# each CPU that Slurm grants.
exec "\${glauber[@]}" run experiment.toml --shard "$SLURM_ARRAY_TASK_ID/${job.tasks}" \\
  --output "shards/$SLURM_ARRAY_TASK_ID.glauber" --resume${every}
`
}

function mergeScript(job: SlurmJob): string {
  return `#!/bin/bash
# Merges the shards into one project, or names those that are not finished. Start it with submit.sh.
#SBATCH --job-name=${jobName(job.experiment.title)}-merge
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --requeue
${preamble(job)}

exec "\${glauber[@]}" merge shards/*.glauber --output=${shellWord(job.output)}${job.force ? ' --force' : ''}
`
}

const submitScript = ({ tasks }: SlurmJob) => `#!/bin/bash
# Submits the array, and a merge that waits for it, and prints their job ids. Options go to sbatch:
#
#   bash submit.sh --time=4:00:00 --cpus-per-task=8
#
# Run it again after a task ran out of time or failed. Finished shards stay, and the others resume.
set -euo pipefail
cd -- "$(dirname -- "\${BASH_SOURCE[0]}")"
mkdir -p shards logs
command -v sbatch >/dev/null || { echo 'sbatch is not on the PATH.' >&2 && exit 127; }

# Slurm reads the whole path of a log as a pattern, in which % is special unless there is a backslash.
logs=$PWD/logs
if [[ $logs == *\\\\* ]]; then logs=\${logs//\\\\/\\\\\\\\}; else logs=\${logs//%/%%}; fi

# The merge is no array, and only the merge is waited for, since both jobs must be in the queue first.
array_options=("--output=$logs/shard-%a.log") merge_options=("--output=$logs/merge.log")
while (($#)); do
  case $1 in
    -W | --wait) merge_options+=("$1") ;;
    -a | --array) array_options+=("$1" "\${2:-}") && shift ;;
    -a* | --array=*) array_options+=("$1") ;;
    *) array_options+=("$1") merge_options+=("$1") ;;
  esac
  shift
done

# Submitted from within another job, these would inherit its grants.
unset SLURM_CPUS_PER_TASK SLURM_MEM_PER_NODE SLURM_MEM_PER_CPU

# Of an array that is too large, sbatch says only that it is invalid.
explain_refusal() {
  local config most=${tasks}
  config=$(scontrol show config 2>/dev/null) || exit 1
  if [[ $config =~ MaxArraySize\\ *=\\ *([0-9]+) ]]; then most=$((BASH_REMATCH[1] - 1)); fi
  if [[ $config =~ max_array_tasks=([0-9]+) ]] && ((BASH_REMATCH[1] < most)); then most=\${BASH_REMATCH[1]}; fi
  ((most < ${tasks})) || exit 1
  if ((most < 1)); then
    echo 'This cluster allows no job arrays (MaxArraySize). Submit glauber run as an ordinary job.' >&2
  else
    echo "The job has ${tasks} tasks, but an array on this cluster may have at most $most (see MaxArraySize and" \\
      'max_array_tasks in scontrol show config). Fewer tasks give the same numbers:' >&2
    printf '  glauber slurm %q --tasks %d -o NAME.glauber\\n' "$PWD/experiment.toml" "$most" >&2
  fi
  exit ${TOO_MANY_TASKS}
}

array=$(sbatch "\${array_options[@]}" --parsable --chdir=. array.sh) || explain_refusal
array=\${array%%;*} # --parsable may add ";cluster"
[[ -n $array ]] || exit 0 # as with --test-only
echo "$array"

# With afterok, one failed task would leave the merge pending for ever. With afterany it says what is missing.
sbatch "\${merge_options[@]}" --parsable --chdir=. --dependency="afterany:$array" merge.sh
`

export function writeSlurmExperiment(folder: string, experiment: Experiment): Promise<void> {
  return writeAtomically(join(folder, SLURM_FILES.experiment), experimentToToml(experiment))
}

/**
 * Writes an experiment, its job array, its merge job and submit.sh into a folder, which may then be copied
 * to a cluster. A seed is drawn if there is none, since all shards need the same.
 */
export async function writeSlurmJob(folder: string, job: SlurmJob): Promise<void> {
  await mkdir(folder, { recursive: true })
  await writeSlurmExperiment(folder, withSeed(job.experiment, randomInt(2 ** 32)))
  const scripts = {
    'array.sh': arrayScript(job),
    'merge.sh': mergeScript(job),
    [SLURM_FILES.submit]: submitScript(job),
  }
  for (const [name, text] of Object.entries(scripts)) {
    await writeAtomically(join(folder, name), text)
    // Some file systems have no modes, and `bash submit.sh` needs none.
    await chmod(join(folder, name), 0o755).catch(() => undefined)
  }
}

/** The job that a folder holds, if it holds one. */
export async function readSlurmJob(
  folder: string,
): Promise<Pick<SlurmJob, 'experiment' | 'tasks'> | undefined> {
  try {
    const tasks = /SLURM_ARRAY_TASK_ID\/(\d+)/.exec(await readFile(join(folder, 'array.sh'), 'utf8'))?.[1]
    return { experiment: await readExperiment(join(folder, SLURM_FILES.experiment)), tasks: Number(tasks) }
  } catch {
    return undefined
  }
}
