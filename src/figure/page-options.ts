/** The column widths of the Physical Review, in millimetres. */
export const WIDTHS = { single: 86, wide: 129, double: 178 }

export interface PageOptions {
  width?: keyof typeof WIDTHS
  /** Whether to name the experiment above the figure. A paper's caption does that instead. */
  heading?: boolean
}
