<script setup lang="ts">
import { shallowRef } from 'vue'
import { pathAttributes } from '../../figure/draw/pen'
import { THUMBNAIL, type Thumbnail } from '../../ipc/views'
import { request } from '../state/bridge'
import { theme } from '../state/session'

const { file } = defineProps<{ file: string }>()

const thumbnail = shallowRef<Thumbnail>()
void request('thumbnail', file).then((drawn) => (thumbnail.value = drawn))
</script>

<template>
  <svg :viewBox="`0 0 ${THUMBNAIL.width} ${THUMBNAIL.height}`" aria-hidden="true" :aria-busy="!thumbnail">
    <path v-for="(path, i) in thumbnail?.[theme]" :key="i" v-bind="pathAttributes(path)" />
  </svg>
</template>

<style scoped>
svg {
  border-radius: var(--radius);
  background: var(--panel);
  fill: none;
  stroke-linejoin: round;
}

path {
  stroke-dasharray: none;
}
</style>
