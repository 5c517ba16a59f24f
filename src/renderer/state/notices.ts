import { shallowRef } from 'vue'
import type { Notice } from '../../ipc/views'

const SHOWN_MS = 8000
const MOST = 4

export const notices = shallowRef<Notice[]>([])

export function dismiss(which: (notice: Notice) => unknown): void {
  notices.value = notices.value.filter((notice) => !which(notice))
}

/** A warning or an error stays until it is dismissed, or another project is opened. */
export function notify(notice: Notice): void {
  dismiss(({ text, kind }) => text === notice.text || (kind === 'info' && notice.kind === 'info'))
  notices.value = [...notices.value, notice].slice(-MOST)
  if (notice.kind === 'info') setTimeout(() => dismiss((one) => one === notice), SHOWN_MS)
}
