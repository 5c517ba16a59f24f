<script setup lang="ts">
import { WIDTHS, type PageOptions } from '../../figure/page-options'
import type { FigureFormat } from './export'
import PopoverButton from './PopoverButton.vue'

defineProps<{ disabled: boolean }>()
const width = defineModel<PageOptions['width']>('width')
const heading = defineModel<boolean>('heading')
defineEmits<{ export: [format: FigureFormat] }>()

const WIDTH_LABELS = { single: 'One column', wide: '1½ columns', double: 'Two columns' }
const FORMATS: Record<FigureFormat, string> = { pdf: 'PDF', svg: 'SVG', png: 'PNG' }
</script>

<template>
  <PopoverButton v-slot="{ close }" label="Export figure" :disabled>
    <div class="menu">
      <select v-model="width" aria-label="Width">
        <option v-for="(label, name) in WIDTH_LABELS" :key="name" :value="name">
          {{ label }}, {{ WIDTHS[name] }} mm
        </option>
      </select>
      <label><input v-model="heading" type="checkbox" /> Title above the axes</label>
      <div class="formats">
        <button v-for="(label, format) in FORMATS" :key="format" @click="(close(), $emit('export', format))">
          {{ label }}
        </button>
      </div>
    </div>
  </PopoverButton>
</template>

<style scoped>
.menu {
  display: grid;
  gap: 0.6rem;
}
label,
.formats {
  display: flex;
  gap: 0.4rem;
  align-items: center;
}
.formats button {
  flex: 1;
}
</style>
