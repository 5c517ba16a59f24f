<script setup lang="ts" generic="Value extends string">
const chosen = defineModel<Value | undefined>()
defineProps<{ label: string; place?: string; choices: Partial<Record<Value, string>>; absent?: string }>()
</script>

<template>
  <span>{{ label }}</span>
  <select v-model="chosen" :aria-label="label" :data-help="place">
    <option v-if="absent" :value="undefined">{{ absent }}</option>
    <option v-for="(text, value) in choices" :key="value" :value>{{ text }}</option>
  </select>
</template>
