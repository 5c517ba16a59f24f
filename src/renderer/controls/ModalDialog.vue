<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import { view } from '../state/session'

defineProps<{ title: string; action: string; ready: boolean }>()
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
        <button class="primary" :disabled="!ready">{{ action }}</button>
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: var(--width, 38rem);
  padding: 1.4rem;
  border: 1px solid var(--border);
  border-radius: calc(2 * var(--radius));
  background: var(--bg);
  color: inherit;
  box-shadow: var(--shadow);
}

dialog::backdrop {
  background: rgb(10 12 16 / 40%);
}

form {
  display: grid;
  gap: 0.9rem;
}

h2 {
  font-size: 1.2rem;
  font-weight: 600;
}

footer {
  justify-content: end;
}
</style>
