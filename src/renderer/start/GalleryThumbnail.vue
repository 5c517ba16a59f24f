<script setup lang="ts">
import { shallowRef } from 'vue'
import { pathData } from '../../figure/draw/pen'
import { THUMBNAIL, type Thumbnail } from '../../ipc/views'
import { request } from '../state/bridge'
import { workspace } from '../state/session'

const { file } = defineProps<{ file: string }>()

const thumbnail = shallowRef<Thumbnail>()
void request('thumbnail', file).then((drawn) => (thumbnail.value = drawn))
</script>

<template>
  <svg :viewBox="`0 0 ${THUMBNAIL.width} ${THUMBNAIL.height}`" aria-hidden="true" :aria-busy="!thumbnail">
    <path
      v-for="(path, i) in thumbnail?.[workspace.dark ? 'dark' : 'light']"
      :key="i"
      :d="pathData(path)"
      :opacity="path.opacity"
      :fill="path.stroke ? 'none' : path.colour"
      :stroke="path.stroke && path.colour"
      :stroke-width="path.stroke?.width"
    />
  </svg>
</template>

<style scoped>
svg {
  border-radius: var(--radius);
  background: var(--panel);
  stroke-linejoin: round;
}
</style>
