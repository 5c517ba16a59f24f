import { shallowRef, type Ref } from 'vue'
import type { Theme } from '../../figure/style'

/** What a canvas needs to know of the style sheet, which it cannot inherit. */
export interface Appearance {
  theme: Theme
  font: string
  /** Pixels in a rem. */
  rem: number
  text: string
  muted: string
  border: string
}

function read(): Appearance {
  const root = getComputedStyle(document.documentElement)
  const variable = (name: string) => root.getPropertyValue(name).trim()
  return {
    theme: document.documentElement.dataset.theme === 'dark' ? 'dark' : 'light',
    font: getComputedStyle(document.body).fontFamily,
    rem: parseFloat(root.fontSize),
    text: variable('--text'),
    muted: variable('--muted'),
    border: variable('--border'),
  }
}

let current: Ref<Appearance> | undefined

export function useAppearance(): Readonly<Ref<Appearance>> {
  if (current) return current
  const appearance = (current = shallowRef(read()))
  const refresh = () => (appearance.value = read())
  new MutationObserver(refresh).observe(document.documentElement, { attributeFilter: ['data-theme'] })
  window.addEventListener('resize', () => read().rem !== appearance.value.rem && refresh())
  void document.fonts.ready.then(refresh)
  return appearance
}
