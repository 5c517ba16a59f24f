import type { Argument, Bridge, Reply, Request } from '../../ipc/contract'

declare global {
  interface Window {
    glauber: Bridge
  }
}

type Arguments<Name extends Request> = Argument<Name> extends undefined ? [] : [Argument<Name>]

/** Rejects with the main process's message. Unless the caller catches that, the user is shown it. */
export async function request<Name extends Request>(
  name: Name,
  ...[argument]: Arguments<Name>
): Promise<Reply<Name>> {
  const outcome = await window.glauber.request(name, argument as Argument<Name>)
  if (outcome.error !== undefined) throw new Error(outcome.error)
  return outcome.value
}
