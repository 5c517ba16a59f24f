<script setup lang="ts">
import MathText from '../charts/MathText.vue'
import { showLaw, splitAtLaws } from './links'
import { placeOfLaw } from './places'

defineProps<{ text: string }>()
</script>

<template>
  <template v-for="({ text: part, law }, i) in splitAtLaws(text)" :key="i">
    <button
      v-if="law"
      type="button"
      class="link"
      :data-help="placeOfLaw(law)"
      title="Show the equation in Help"
      @click="showLaw(law)"
    >
      <MathText :text="part" />
    </button>
    <MathText v-else :text="part" />
  </template>
</template>

<style scoped>
button {
  display: inline;
  min-height: 0;
  padding: 0;
  border: 0;
  font: inherit;
  vertical-align: baseline;
}
</style>
