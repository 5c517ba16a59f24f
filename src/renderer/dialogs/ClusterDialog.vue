<script setup lang="ts">
import { computed, ref } from 'vue'
import { estimateRun } from '../../engine/estimate'
import { TASKS_ADVICE, USUAL_MOST_TASKS } from '../../engine/job-array'
import ModalDialog from '../controls/ModalDialog.vue'
import NumberInput from '../controls/NumberInput.vue'
import { formatDuration } from '../../engine/format'
import type { Draft } from '../form/draft'
import { countProblem, type Typed } from '../form/number-text'
import { request } from '../state/bridge'

const { entry, draft } = defineProps<{ entry: string; draft: Draft }>()

const tasks = ref<Typed>(16)
const problem = computed(() => countProblem(tasks.value, USUAL_MOST_TASKS))
const tooMany = computed(() => Number(tasks.value) > USUAL_MOST_TASKS)
</script>

<template>
  <ModalDialog
    data-help="long-runs.md#clusters"
    title="Export for a Slurm cluster"
    action="Write the folder…"
    :ready="!problem"
    @confirm="request('exportCluster', { entry, tasks: Number(tasks) })"
  >
    <p>
      This writes a folder with the experiment, a job array and a merge job. Copy it to a cluster that has the
      <code>glauber</code> command, run <code>bash submit.sh</code> in it, and open the merged file here.
    </p>
    <label class="line"
      ><span class="stretch">Tasks in the array</span><NumberInput v-model="tasks" :invalid="!!problem"
    /></label>
    <p v-if="problem" class="problem" role="alert">{{ problem }} {{ tooMany ? TASKS_ADVICE : '' }}</p>
    <p v-else class="hint">
      The whole takes about {{ formatDuration(estimateRun(draft.experiment, 1).seconds) }} of one core. The
      numbers do not depend on how it is divided.
    </p>
  </ModalDialog>
</template>
