<script setup lang="ts">
import { WIDTHS } from '../../engine/layout'
import type { PageOptions } from '../../figure/page-options'

const page = defineModel<PageOptions>({ required: true })

const WIDTH_LABELS = { single: 'One column', wide: '1½ columns', double: 'Two columns' }
</script>

<template>
  <select v-model="page.width" aria-label="Width">
    <option v-for="(label, name) in WIDTH_LABELS" :key="name" :value="name">
      {{ label }}, {{ WIDTHS[name] }} mm
    </option>
  </select>
  <label class="line">
    <input v-model="page.heading" type="checkbox" />
    Title above the axes
  </label>
</template>
