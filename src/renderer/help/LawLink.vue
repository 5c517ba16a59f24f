<script setup lang="ts">
import { LAWS, type LawName } from '../../engine/laws/laws'
import { showLaw } from './links'
import { placeOfLaw } from './places'

defineProps<{ law: LawName }>()
</script>

<template>
  <button
    type="button"
    class="link"
    :data-help="placeOfLaw(law)"
    :title="`${LAWS[law].label} in Help`"
    @click="showLaw(law)"
  >
    Equation
  </button>
</template>

<style scoped>
button.link {
  min-height: 0;
}
</style>
