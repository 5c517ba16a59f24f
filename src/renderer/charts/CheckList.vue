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
  <div class="check-list" role="group" :aria-label="label">
    <div v-for="choice in choices" :key="choice.value" class="line">
      <label class="stretch" :title="choice.help ?? choice.label">
        <input type="checkbox" :checked="chosen?.includes(choice.value)" @change="flip(choice.value)" />
        <MathText class="name" :text="choice.label" />
      </label>
      <slot :choice />
    </div>
  </div>
</template>

<style scoped>
.check-list {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.25rem;
}
label {
  display: flex;
  gap: 0.4rem;
  align-items: center;
}
input {
  flex: none;
}
.name {
  padding-block: 0.1rem;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
</style>
