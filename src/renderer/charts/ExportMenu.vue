<script setup lang="ts">
import { layOut } from '../../figure/draw/page'
import type { Figure } from '../../figure/figure'
import type { ImageFormat, PageOptions } from '../../figure/page-options'
import PopoverButton from '../controls/PopoverButton.vue'
import { perform } from '../state/commands'
import { FORMAT_LABELS } from './export'
import FigureCaption from './FigureCaption.vue'
import PageChoices from './PageChoices.vue'

defineProps<{ figure: Figure }>()
const page = defineModel<PageOptions>({ required: true })
defineEmits<{ export: [format: ImageFormat] }>()
</script>

<template>
  <PopoverButton v-slot="{ close }" label="Export figure" :disabled="figure.missing !== undefined">
    <div class="menu" data-help="charts.md#exports">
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
      <FigureCaption v-if="!figure.missing" :caption="layOut(figure, page).caption" />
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
