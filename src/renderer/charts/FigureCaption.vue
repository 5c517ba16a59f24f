<script setup lang="ts">
import { useTemplateRef } from 'vue'
import { notify } from '../state/notices'

defineProps<{ caption: string }>()

const field = useTemplateRef('field')

function copy() {
  field.value?.select()
  // The page has no permission for navigator.clipboard.
  if (document.execCommand('copy')) notify({ kind: 'info', text: 'Copied the caption.' })
}
</script>

<template>
  <textarea ref="field" aria-label="Caption" readonly rows="7" :value="caption" />
  <button @click="copy">Copy caption</button>
</template>

<style scoped>
textarea {
  width: 22rem;
  max-width: 100%;
  resize: none;
}
</style>
