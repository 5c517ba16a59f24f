<script setup lang="ts">
import { ArrowDown } from '@lucide/vue'
import { ref, useTemplateRef, watch } from 'vue'

const scroller = useTemplateRef('scroller')
const end = useTemplateRef('end')
const hasMore = ref(false)

watch(end, (element, _, onCleanup) => {
  if (!element) return
  const observer = new IntersectionObserver((seen) => (hasMore.value = !seen.at(-1)?.isIntersecting), {
    root: scroller.value,
    // Less than this is only padding.
    rootMargin: '10px',
  })
  observer.observe(element)
  onCleanup(() => observer.disconnect())
})
</script>

<template>
  <div ref="scroller" class="scroller">
    <div class="figure">
      <slot />
      <button v-if="hasMore" class="link" @click="end?.previousElementSibling?.scrollIntoView()">
        More below<ArrowDown />
      </button>
    </div>
    <slot name="below" />
    <div ref="end" />
  </div>
</template>

<style scoped>
.scroller,
.figure {
  display: flex;
  flex-direction: column;
}
.scroller {
  flex: 1;
  min-height: 0;
  overflow-y: auto;
}
/* However long the tables are, the chart keeps this share, and they go on below. */
.figure {
  position: relative;
  flex: 1 0 max(76%, min(90%, 24rem));
}
button.link {
  position: absolute;
  right: 0.6rem;
  bottom: 0.1rem;
  background-color: var(--bg);
}
</style>
