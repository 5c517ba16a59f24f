<script setup lang="ts">
import { onMounted, useTemplateRef, watch, type Directive } from 'vue'
import { highlight } from './highlight'
import type { Page, Place } from './manual'
import { typeset } from './typeset'

const { visit } = defineProps<{ page: Page; visit: { place: Place; pattern?: RegExp } }>()

const vTypeset: Directive<HTMLElement> = { mounted: typeset }
const article = useTemplateRef('article')

async function arrive() {
  const scroller = article.value as HTMLElement
  const section = scroller.querySelector('.marked')
  const word = highlight(section, visit.pattern)
  // The hits keep the focus, so that the next one is a key away.
  if (!document.activeElement?.matches('#help-search, .hit')) scroller.focus()
  // The equations change in height once their fonts have loaded.
  for (const isSettled of [false, true]) {
    if (isSettled) await document.fonts.ready
    if (section) section.scrollIntoView()
    else scroller.scrollTop = 0
    if (word && word.getBoundingClientRect().bottom > innerHeight) word.scrollIntoView({ block: 'center' })
  }
}

onMounted(arrive)
watch(() => visit, arrive, { flush: 'post' })
</script>

<template>
  <article ref="article" class="selectable manual" tabindex="0" aria-label="Help">
    <!-- The HTML is the manual's own, and was made when the application was built. -->
    <section
      v-for="{ place, title, html } in page.sections"
      :key="place"
      v-typeset
      :class="{ marked: place === visit.place }"
      :data-place="place"
      :aria-label="title"
      v-html="html"
    />
  </article>
</template>

<style src="./manual.css" />
