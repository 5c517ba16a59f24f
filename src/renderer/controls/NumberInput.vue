<script setup lang="ts">
import { ref, watch } from 'vue'
import { readField, writeField, type Typed } from '../form/number-text'

const {
  list = false,
  modelValue,
  invalid = undefined,
} = defineProps<{
  modelValue: Typed
  list?: boolean
  /** Unless this is given, it is wrong if it cannot be read as a number. */
  invalid?: boolean
}>()
const emit = defineEmits<{ 'update:modelValue': [value: Typed] }>()

const text = ref(writeField(modelValue))

// What is being typed stays as typed, so long as it means the value.
watch(
  () => writeField(modelValue),
  (written) => written !== writeField(readField(text.value, list)) && (text.value = written),
)

function type(event: Event) {
  text.value = (event.target as HTMLInputElement).value
  emit('update:modelValue', readField(text.value, list))
}
</script>

<template>
  <input
    :value="text"
    :class="{ list }"
    :aria-invalid="invalid ?? typeof modelValue === 'string'"
    autocomplete="off"
    @input="type"
    @change="text = writeField(modelValue)"
  />
</template>

<style scoped>
input {
  font-variant-numeric: tabular-nums;
  text-align: right;
}

.list {
  text-align: left;
}
</style>
