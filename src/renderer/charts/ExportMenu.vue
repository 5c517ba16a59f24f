<script setup lang="ts">
import type { PageOptions } from '../../figure/page-options'
import PopoverButton from '../controls/PopoverButton.vue'
import { perform } from '../state/commands'
import { FORMAT_LABELS, type FigureFormat } from './export'
import PageChoices from './PageChoices.vue'

defineProps<{ disabled: boolean }>()
const page = defineModel<PageOptions>({ required: true })
defineEmits<{ export: [format: FigureFormat] }>()
</script>

<template>
  <PopoverButton v-slot="{ close }" label="Export figure" :disabled>
    <div class="menu">
      <PageChoices v-model="page" />
      <div class="line">
        <button
          v-for="(label, format) in FORMAT_LABELS"
          :key="format"
          class="stretch"
          @click="(close(), $emit('export', format))"
        >
          {{ label }}
        </button>
      </div>
      <button @click="(close(), perform('exportPanels'))">Several charts as one figure…</button>
    </div>
  </PopoverButton>
</template>

<style scoped>
.menu {
  display: grid;
  gap: 0.6rem;
}
</style>
