<script setup lang="ts">
import { WIDTHS } from '../../engine/layout'
import type { PageOptions } from '../../figure/page-options'

const page = defineModel<PageOptions>({ required: true })

const WIDTH_LABELS = { single: 'One column', wide: '1½ columns', double: 'Two columns' }
const SWITCHES = { heading: 'Title above the axes', remarks: 'Remarks on bands and fits below' }

const input = (event: Event) => event.target as HTMLInputElement
const set = (key: keyof PageOptions, value: unknown) => (page.value = { ...page.value, [key]: value })
</script>

<template>
  <select :value="page.width" aria-label="Width" @change="set('width', input($event).value)">
    <option v-for="(label, name) in WIDTH_LABELS" :key="name" :value="name">
      {{ label }}, {{ WIDTHS[name] }} mm
    </option>
  </select>
  <label v-for="(label, key) in SWITCHES" :key class="line">
    <input type="checkbox" :checked="page[key]" @change="set(key, input($event).checked)" />
    {{ label }}
  </label>
</template>
