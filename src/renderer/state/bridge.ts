import type { Argument, Bridge, Reply, Request } from '../../ipc/contract'

declare global {
  interface Window {
    glauber: Bridge
  }
}

/** The main process would not, or could not, do what was asked. Its message is for the user. */
export class Refusal extends Error {}

type Arguments<Name extends Request> = Argument<Name> extends undefined ? [] : [Argument<Name>]

/** A refusal that the caller does not catch is shown to the user. */
export async function request<Name extends Request>(
  name: Name,
  ...[argument]: Arguments<Name>
): Promise<Reply<Name>> {
  const outcome = await window.glauber.request(name, argument as Argument<Name>)
  if (outcome.error !== undefined) throw new Refusal(outcome.error)
  return outcome.value
}
