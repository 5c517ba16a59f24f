// Our own, since stored spectra must have the same bytes everywhere, and a library's Math.cos does not.

export type Transform = (re: Float64Array, im: Float64Array) => void

/**
 * Gives the fast Fourier transform Σ z exp(−2πijk/n), in place, for a length n that is a power of two. Stored numbers
 * pass the functions of elementary.ts, which the window cannot run.
 */
export function fourierTransform(length: number, { cos, sin }: Pick<Math, 'cos' | 'sin'> = Math): Transform {
  const cosines = new Float64Array(length / 2).map((_, k) => cos((2 * Math.PI * k) / length))
  const sines = new Float64Array(length / 2).map((_, k) => -sin((2 * Math.PI * k) / length))
  const reversed = new Uint32Array(length)
  for (let i = 1; i < length; i++) reversed[i] = (reversed[i >> 1] >> 1) + (i & 1) * (length / 2)

  return (re, im) => {
    for (const values of [re, im]) {
      for (let i = 0; i < length; i++) {
        if (reversed[i] <= i) continue
        const value = values[i]
        values[i] = values[reversed[i]]
        values[reversed[i]] = value
      }
    }
    for (let half = 1, stride = length / 2; half < length; half *= 2, stride >>= 1) {
      for (let start = 0; start < length; start += 2 * half) {
        for (let i = start, j = start + half, k = 0; i < start + half; i++, j++, k += stride) {
          const turnedRe = re[j] * cosines[k] - im[j] * sines[k]
          const turnedIm = re[j] * sines[k] + im[j] * cosines[k]
          re[j] = re[i] - turnedRe
          im[j] = im[i] - turnedIm
          re[i] += turnedRe
          im[i] += turnedIm
        }
      }
    }
  }
}
