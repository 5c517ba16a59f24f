<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue'
import type { Page } from '../../figure/draw/page'
import { paintPage } from './png'

const { page } = defineProps<{ page: Page }>()

/** Pixels of the window in a point of the page. */
const ZOOM = 4 / 3

const canvas = useTemplateRef('canvas')

watchPostEffect(async () => {
  const [shown, element] = [page, canvas.value]
  const picture = await paintPage(shown, 2 * ZOOM)
  if (!element || shown !== page) return
  Object.assign(element, { width: picture.width, height: picture.height })
  element.getContext('2d')?.drawImage(picture, 0, 0)
})
</script>

<template>
  <canvas
    ref="canvas"
    role="img"
    aria-label="Preview of the figure"
    :style="{ width: `${ZOOM * page.width}px` }"
  />
</template>

<style scoped>
canvas {
  max-width: 100%;
  box-shadow: 0 0 0 1px var(--border);
}
</style>
