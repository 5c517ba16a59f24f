import { z } from 'zod'
import { oneOf } from './field'

/** How one chart is set up. It shapes no number, so changing it leaves results current. */
export const chartSchema = z.strictObject({
  view: oneOf(['time']).default('time'),
})

export type Chart = z.output<typeof chartSchema>
