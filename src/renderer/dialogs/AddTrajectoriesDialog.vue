<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatNumber } from '../../engine/experiment/field'
import { LIMITS } from '../../engine/experiment/limits'
import { pointsOf } from '../../engine/experiment/point'
import ModalDialog from '../controls/ModalDialog.vue'
import NumberInput from '../controls/NumberInput.vue'
import type { Draft } from '../form/draft'
import { countProblem, type Typed } from '../form/number-text'
import { request } from '../state/bridge'

const { entry, draft } = defineProps<{ entry: string; draft: Draft }>()

// A measure may have given its points different counts. All then get the same.
const present = Math.max(...pointsOf(draft.experiment).map(({ trajectories }) => trajectories))
const more = ref<Typed>(present)
const problem = computed(() => countProblem(more.value, LIMITS.trajectories - present))
const total = computed(() => present + Number(more.value))
</script>

<template>
  <ModalDialog
    data-help="long-runs.md#adding-trajectories"
    title="Add trajectories"
    action="Add and run"
    :ready="!problem"
    @confirm="request('addTrajectories', { entry, total })"
  >
    <p>The {{ formatNumber(present) }} that you have are kept. Only the new ones are computed.</p>
    <label class="line"
      ><span class="stretch">How many more</span><NumberInput v-model="more" :invalid="!!problem"
    /></label>
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
    <p v-else class="hint">
      That makes {{ formatNumber(total) }}, and shrinks the standard errors to about
      {{ Math.round(100 * Math.sqrt(present / total)) }} %.
    </p>
  </ModalDialog>
</template>
