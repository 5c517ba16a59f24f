<script setup lang="ts">
import { Plus, X } from '@lucide/vue'
import { nextTick, ref, watch } from 'vue'
import IconButton from '../controls/IconButton.vue'
import MathText from './MathText.vue'

const props = defineProps<{ names: string[]; full: boolean }>()
const selected = defineModel<number>({ required: true })
const emit = defineEmits<{ add: []; remove: [] }>()

const list = ref<HTMLElement>()

watch(selected, async () => {
  const focused = list.value?.contains(document.activeElement)
  await nextTick()
  const tab = list.value?.children[selected.value] as HTMLElement | undefined
  tab?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  if (focused) tab?.focus()
})

function step(by: number) {
  selected.value = (selected.value + by + props.names.length) % props.names.length
}
</script>

<template>
  <div class="stretch chart-tabs">
    <div ref="list" role="tablist" aria-label="Charts" @keydown.left="step(-1)" @keydown.right="step(1)">
      <button
        v-for="(name, index) in names"
        :key="index"
        class="quiet"
        role="tab"
        :aria-label="name"
        :aria-selected="index === selected"
        :tabindex="index === selected ? 0 : -1"
        @click="selected = index"
      >
        <MathText class="name clipped" :text="name" />
      </button>
    </div>
    <IconButton :icon="Plus" label="Add a chart" :disabled="full" @click="emit('add')" />
    <IconButton v-if="names.length > 1" :icon="X" label="Remove this chart" @click="emit('remove')" />
  </div>
</template>

<style scoped>
.chart-tabs {
  display: flex;
  align-items: center;
}
[role='tablist'] {
  display: flex;
  flex-wrap: wrap;
  max-height: 6.9rem;
  overflow-y: auto;
}
.chart-tabs [role='tab'] {
  height: 2.3rem;
  padding: 0 0.45rem;
  color: var(--muted);
  border-radius: 0;
  outline-offset: -2px;
}
.chart-tabs [aria-selected='true'] {
  color: var(--text);
  box-shadow: inset 0 -2px var(--accent);
}
.name {
  max-width: 18rem;
  line-height: 2rem;
}
</style>
