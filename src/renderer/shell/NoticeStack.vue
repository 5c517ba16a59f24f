<script setup lang="ts">
import { TriangleAlert, X } from '@lucide/vue'
import { COMMANDS } from '../../ipc/commands'
import IconButton from '../controls/IconButton.vue'
import { perform } from '../state/commands'
import { dismiss, notices } from '../state/notices'
import { project, view } from '../state/session'
</script>

<template>
  <div
    class="notices"
    :class="{ 'in-header': view.page === 'experiment' && !project.readOnly && !project.warning }"
    role="log"
    aria-label="Notices"
  >
    <div
      v-for="notice in notices"
      :key="notice.text"
      class="line notice"
      :class="[notice.kind, { floating: notice.kind === 'info' }]"
      :role="notice.kind === 'info' ? undefined : 'alert'"
    >
      <TriangleAlert v-if="notice.kind !== 'info'" />
      <p class="stretch selectable">{{ notice.text }}</p>
      <button v-if="notice.offer" class="link" @click="perform(notice.offer)">
        {{ COMMANDS[notice.offer].label }}
      </button>
      <IconButton :icon="X" label="Dismiss" @click="dismiss((one) => one === notice)" />
    </div>
  </div>
</template>

<style scoped>
.notices {
  flex: none;
}

.notice {
  gap: 0.6rem;
  padding: 0.2rem 0.3rem 0.2rem 0.9rem;
}

/* It goes by itself, so it may float over the page. */
.info {
  z-index: 30;
  right: 0.5rem;
  bottom: calc(100% + 0.35rem);
  max-width: 44rem;
  border-color: var(--edge);
}

/* Beside Run it hides neither the chart nor a button. */
.in-header .info {
  inset: 1.9rem 24rem auto auto;
  max-width: min(42rem, 100% - 27rem);
  transform: translateY(max(-50%, -1.75rem));
  font-size: 0.92rem;
  line-height: 1.2;
}

.notices:not(.in-header) {
  position: relative;
}

p {
  max-height: 6rem;
  overflow-y: auto;
  overflow-wrap: anywhere;
  white-space: pre-line;
}

.warning {
  --tint: var(--warning);
}

.error {
  --tint: var(--danger);
}

.warning,
.error {
  border-top: 1px solid var(--border);
  background: color-mix(in srgb, var(--tint) 9%, transparent);
}

.notice > svg {
  color: var(--tint);
}
</style>
