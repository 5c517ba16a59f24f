<script setup lang="ts">
import { LAWS, type LawName } from '../../engine/laws/laws'
import { showLaw } from './links'

defineProps<{ law: LawName }>()
</script>

<template>
  <button type="button" class="link" :title="`${LAWS[law].label} in Help`" @click="showLaw(law)">
    Equation
  </button>
</template>

<style scoped>
button.link {
  min-height: 0;
}
</style>
