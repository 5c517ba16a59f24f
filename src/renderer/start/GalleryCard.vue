<script setup lang="ts">
import { Play } from '@lucide/vue'
import { computed } from 'vue'
import { estimateRun } from '../../engine/estimate'
import { formatDuration } from '../../engine/format'
import { galleryExperiments, whatToSee, type GalleryItem } from '../../engine/gallery'
import { addAndRun } from '../state/commands'
import { theme, workers } from '../state/session'

const { item } = defineProps<{ item: GalleryItem }>()

const THUMBNAILS = import.meta.glob<string>('./thumbnails/*.svg', { import: 'default', eager: true })

const quick = galleryExperiments(item, 'quick')
const full = galleryExperiments(item, 'published')

/** A quick size is offered only for what would take longer than this. */
const PATIENCE_SECONDS = 5

const secondsFor = (experiments: typeof full) =>
  experiments.reduce((sum, one) => sum + estimateRun(one, workers.value).seconds, 0)

const sizes = computed(() => {
  const choices: Record<string, typeof full> =
    secondsFor(full) > Math.max(PATIENCE_SECONDS, 2 * secondsFor(quick))
      ? { Quick: quick, [item.figure ? 'Published' : 'Full']: full }
      : { Run: full }
  return Object.entries(choices).map(([label, experiments]) => ({
    label,
    experiments,
    time: formatDuration(secondsFor(experiments)),
  }))
})
</script>

<template>
  <article :aria-label="item.figure ? `Figure ${item.figure}` : item.title" :title="whatToSee(item)">
    <img :src="THUMBNAILS[`./thumbnails/${item.id}-${theme}.svg`]" alt="" />
    <h3>
      <span v-if="item.figure" class="number">{{ item.figure }}</span>
      <span class="clipped">{{ item.title }}</span>
    </h3>
    <p class="clipped">{{ item.line }}</p>
    <div class="line">
      <button
        v-for="{ label, experiments, time } in sizes"
        :key="label"
        :title="`Add it to the project and run it. It takes about ${time}.`"
        @click="$event.detail > 1 || addAndRun(experiments)"
      >
        <Play />{{ label }}<span class="hint">{{ time }}</span>
      </button>
    </div>
  </article>
</template>

<style scoped>
article {
  display: flex;
  flex-direction: column;
  gap: 0.2rem;
  padding: 0.7rem;
  border: 1px solid var(--border);
  border-radius: calc(1.5 * var(--radius));
  background: var(--bg);
}

img {
  width: 100%;
  margin-bottom: 0.3rem;
  border-radius: var(--radius);
  background: var(--panel);
}

h3 {
  display: flex;
  align-items: baseline;
  gap: 0.55rem;
  font-size: 1rem;
  font-weight: 600;
}

.number {
  flex: none;
  width: 1.4rem;
  border-radius: var(--radius);
  background: var(--selected);
  color: var(--accent);
  line-height: 1.4rem;
  text-align: center;
}

p {
  color: var(--muted);
  font-size: 0.93rem;
}

.line {
  flex-wrap: wrap;
  margin-top: 0.25rem;
}

button {
  gap: 0.3rem;
  padding: 0 0.5rem;
  border-color: var(--border);
  font-weight: 500;
}

button svg.lucide {
  width: 0.8rem;
  color: var(--accent);
  fill: currentColor;
}
</style>
