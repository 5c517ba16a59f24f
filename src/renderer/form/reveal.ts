/** Scrolls to the first of these controls that exists, and puts the cursor in it. */
export function reveal(...ids: string[]): void {
  const control = ids.map((id) => document.getElementById(id)).find(Boolean)
  control?.scrollIntoView({ block: 'center' })
  control?.focus()
}
