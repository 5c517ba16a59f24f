import { ref } from 'vue'
import { LAW_NAMES, type LawName } from '../../engine/analysis/laws'
import { view } from '../state/session'

/** The law that Help is to open at. */
export const wantedLaw = ref<LawName>()

export function showLaw(law: LawName): void {
  wantedLaw.value = law
  view.page = 'help'
}

const LAWS = Object.keys(LAW_NAMES) as LawName[]
const ANY_NAME = new RegExp(`(${Object.values(LAW_NAMES).join('|')})`)

/** A text in pieces, of which the names of laws have their keys. */
export function splitAtLaws(text: string): { text: string; law?: LawName }[] {
  return text
    .split(ANY_NAME)
    .map((part) => ({ text: part, law: LAWS.find((law) => LAW_NAMES[law] === part) }))
}
