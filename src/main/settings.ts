import { existsSync, readFileSync } from 'node:fs'
import { z } from 'zod'
import { messageOf } from '../engine/input-error'
import { THEMES } from '../ipc/views'
import { writeAtomically } from '../project/atomic'

const MOST_RECENT = 10

const schema = z.object({
  theme: z.enum(THEMES).catch('system'),
  recent: z.array(z.string()).catch([]),
  /** The id of the project that the window showed last. */
  front: z.string().optional().catch(undefined),
  window: z
    .object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximized: z.boolean() })
    .optional()
    .catch(undefined),
})

export type Preferences = z.output<typeof schema>

/** What the application remembers between starts, other than work. A damaged file only resets it. */
export class Settings {
  readonly firstStart: boolean
  values: Preferences

  constructor(
    private readonly path: string,
    private readonly log: (line: string) => void,
  ) {
    this.firstStart = !existsSync(path)
    try {
      this.values = schema.parse(JSON.parse(readFileSync(path, 'utf8')))
    } catch {
      this.values = schema.parse({})
    }
  }

  update(change: Partial<Preferences>): Promise<void> {
    this.values = { ...this.values, ...change }
    return writeAtomically(this.path, JSON.stringify(this.values)).catch((error) =>
      this.log(`The settings could not be stored: ${messageOf(error)}`),
    )
  }

  remember(path: string): Promise<void> {
    const others = this.values.recent.filter((one) => one !== path)
    return this.update({ recent: [path, ...others].slice(0, MOST_RECENT) })
  }

  forget(path: string): Promise<void> {
    return this.update({ recent: this.values.recent.filter((one) => one !== path) })
  }
}
