<script setup lang="ts">
import { typeset } from '../../figure/typeset'

defineProps<{ text: string }>()

const TAGS = { sub: 'sub', super: 'sup' }
</script>

<template>
  <span class="math-text">
    <component
      :is="span.script ? TAGS[span.script] : 'span'"
      v-for="(span, index) in typeset(text)"
      :key="index"
      :class="{ italic: span.italic }"
      >{{ span.text }}</component
    >
  </span>
</template>

<style scoped>
.italic {
  padding-right: 0.08em;
  font-style: italic;
}
sub,
sup {
  font-size: 0.75em;
  line-height: 0;
}
</style>
