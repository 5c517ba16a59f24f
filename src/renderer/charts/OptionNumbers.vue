<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { rounded } from '../../engine/rounding'
import { readEnds, type Ends } from './option-numbers'

const props = defineProps<{ label: string; parts: string[]; values: Ends; kind: 'range' | 'times' }>()
const emit = defineEmits<{ change: [values: Ends] }>()

const written = computed(() =>
  props.parts.map((_, i) => String(props.values[i] === undefined ? '' : rounded(props.values[i], 10))),
)
const texts = ref<string[]>([])
const problem = ref<string>()

watch(
  () => written.value.join(),
  () => {
    texts.value = [...written.value]
    problem.value = undefined
  },
  { immediate: true },
)

function apply() {
  const reading = readEnds(texts.value, props.kind)
  problem.value = reading.problem
  if (reading.value) emit('change', reading.value)
}
</script>

<template>
  <span>{{ label }}</span>
  <div class="line">
    <input
      v-for="(part, index) in parts"
      :key="part"
      v-model="texts[index]"
      :aria-label="`${label} ${part}`"
      :placeholder="part"
      :aria-invalid="problem !== undefined"
      @change="apply"
    />
  </div>
  <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
</template>

<style scoped>
input {
  flex: 1;
  width: 0;
}
p {
  grid-column: 2;
}
</style>
