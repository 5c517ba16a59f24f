<script setup lang="ts">
import { LAW_NAMES, type LawName } from '../../engine/analysis/laws'
import { showLaw } from './links'

defineProps<{ law: LawName }>()
</script>

<template>
  <button type="button" class="link" :title="`${LAW_NAMES[law]} in Help`" @click="showLaw(law)">
    Equation
  </button>
</template>

<style scoped>
button.link {
  min-height: 0;
}
</style>
