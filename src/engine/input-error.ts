/** One thing wrong with what the user gave. */
export interface Problem {
  /** The dotted key that it belongs to, such as `model.theta`; empty if it concerns the whole input. */
  key: string
  /** A whole sentence or two that name the cause and the remedy. */
  message: string
  /** The key of another setting that it clashes with. */
  against?: string
}

/** Input that the user can correct. It is shown without a stack trace, and gives exit status 2. */
export class InputError extends Error {
  override readonly name = 'InputError'
  readonly problems: Problem[]

  constructor(problems: string | Problem[]) {
    const list = typeof problems === 'string' ? [{ key: '', message: problems }] : problems
    super(list.map((problem) => problem.message).join('\n'))
    this.problems = list
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
