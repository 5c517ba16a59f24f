<script setup lang="ts" generic="Value extends string | number">
import { switched } from './chart-edits'
import MathText from './MathText.vue'

const props = defineProps<{ label: string; choices: { value: Value; label: string; help?: string }[] }>()
const chosen = defineModel<Value[]>()

function flip(value: Value) {
  const all = props.choices.map((choice) => choice.value)
  chosen.value = switched(all, chosen.value, value)
}
</script>

<template>
  <div class="stack check-list" role="group" :aria-label="label">
    <div v-for="choice in choices" :key="choice.value" class="line">
      <label class="line stretch" :title="choice.help ?? choice.label">
        <input type="checkbox" :checked="chosen?.includes(choice.value)" @change="flip(choice.value)" />
        <MathText class="name clipped" :text="choice.label" />
      </label>
      <slot :choice />
    </div>
  </div>
</template>

<style scoped>
.check-list {
  gap: 0.25rem;
}
.name {
  padding-block: 0.1rem;
}
</style>
