<script setup lang="ts">
import { computed } from 'vue'
import { IN_LABELS } from '../../engine/experiment/words'
import { wordRemedy, type Warning } from '../../engine/measure/warning'
import MathText from '../charts/MathText.vue'
import { preview } from '../state/preview'
import { hasArrived } from '../state/results'
import { selected, statusOfEntry } from '../state/session'
import { emptiness } from './remedies'
import RemedyButton from './RemedyButton.vue'

/** `need` is what the form lacks, and `reason` is why what is shown has nothing. */
const { need, reason } = defineProps<{ need?: Warning; reason: Warning; chart?: number }>()

const shown = computed(() => {
  const entry = selected.value
  if (need || !entry) return need ?? reason
  const isLoading = (entry.result !== undefined && !hasArrived(entry)) || Boolean(preview.value?.behind)
  return emptiness(reason, statusOfEntry(entry), isLoading)
})

const changes = computed(() => wordRemedy({ ...shown.value.remedy, run: false }, IN_LABELS).join(' '))
</script>

<template>
  <div class="nothing">
    <p role="status"><MathText :text="shown.cause" /></p>
    <RemedyButton
      v-if="shown.remedy"
      class="primary"
      :remedy="shown.remedy"
      :target="{ chart }"
      label="Set it up"
    />
    <p v-if="changes" class="hint"><MathText :text="changes" /></p>
  </div>
</template>

<style scoped>
.nothing {
  display: grid;
  flex: 1;
  place-content: center;
  justify-items: center;
  gap: 0.8rem;
  height: 100%;
  padding: 0 15%;
  text-align: center;
}
</style>
