/** What a key does on a chart. Pans are in parts of the frame, and zooms above 1 go inwards. */
export type PlotAction =
  | { kind: 'pan' | 'cursor'; x: number; y: number }
  | { kind: 'zoom'; factor: number }
  | { kind: 'reset' | 'leave' }

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}

export const PLOT_HELP =
  'Scroll or press + and − to zoom; over an axis, scrolling zooms it alone. Drag or use Shift and the arrows to pan. Shift-drag zooms to a box. Double-click or press 0 to reset. The arrows move the cursor.'

export function plotAction(
  event: Pick<KeyboardEvent, 'key' | 'shiftKey' | 'ctrlKey' | 'metaKey' | 'altKey'>,
): PlotAction | undefined {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined
  const { key, shiftKey } = event
  if (Object.hasOwn(ARROWS, key)) {
    const step = shiftKey ? 0.1 : 0.01
    return { kind: shiftKey ? 'pan' : 'cursor', x: step * ARROWS[key][0], y: step * ARROWS[key][1] }
  }
  if (key === '+' || key === '=') return { kind: 'zoom', factor: 1.25 }
  if (key === '-') return { kind: 'zoom', factor: 0.75 }
  if (key === '0' || key === 'Home') return { kind: 'reset' }
  return key === 'Escape' ? { kind: 'leave' } : undefined
}
