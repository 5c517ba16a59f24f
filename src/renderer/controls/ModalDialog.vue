<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import { view } from '../state/session'

/** With no action, its own buttons close it. */
defineProps<{ title: string; action?: string; ready?: boolean }>()
const emit = defineEmits<{ confirm: [] }>()

const dialog = useTemplateRef('dialog')
onMounted(() => {
  dialog.value?.showModal()
  dialog.value?.querySelector('input')?.select()
})
</script>

<template>
  <dialog ref="dialog" :aria-label="title" @close="view.dialog = undefined">
    <form method="dialog" @submit="emit('confirm')">
      <h2>{{ title }}</h2>
      <slot />
      <footer class="line">
        <button type="button" @click="dialog?.close()">Cancel</button>
        <button v-if="action" class="primary" :disabled="!ready">{{ action }}</button>
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: var(--width, 38rem);
}

form {
  display: grid;
  gap: 0.9rem;
}

footer {
  justify-content: end;
}
</style>
