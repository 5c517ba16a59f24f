import italic from './italic.woff?inline'
import regular from './regular.woff?inline'

export const FONT_FAMILY = 'Figure Serif'

/** As data URLs. */
export const FACES = { regular, italic }

export function faceBytes(face: keyof typeof FACES): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(FACES[face].split(',')[1]), (byte) => byte.charCodeAt(0))
}
