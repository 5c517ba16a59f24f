import type { Layout } from '../engine/layout'

export interface PageOptions {
  /** By default one column, or two for panels side by side. */
  width?: Layout['width']
  /** Whether to name the experiment above the figure. A paper's caption does that instead. */
  heading?: boolean
}

export type ImageFormat = 'svg' | 'pdf' | 'png'
