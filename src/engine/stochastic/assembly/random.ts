// A stream is four xoshiro128++ generators (Blackman and Vigna, arXiv:1805.01407), one to a SIMD lane.
// Each starts from Philox4x32-10 (Salmon et al., SC 2011) of its own counter. For one seed Philox is a
// bijection, so no two generators start alike.

/** Writes the four words of the output `spacing` bytes apart. */
export function philox(key: u64, a: u32, b: u32, c: u32, d: u32, out: usize, spacing: usize): void {
  let key0 = <u32>key
  let key1 = <u32>(key >> 32)
  for (let round = 0; round < 10; round++) {
    const first = <u64>a * 0xd2511f53
    const second = <u64>c * 0xcd9e8d57
    a = (<u32>(second >> 32)) ^ b ^ key0
    b = <u32>second
    c = (<u32>(first >> 32)) ^ d ^ key1
    d = <u32>first
    key0 += 0x9e3779b9
    key1 += 0xbb67ae85
  }
  store<u32>(out, a)
  store<u32>(out + spacing, b)
  store<u32>(out + 2 * spacing, c)
  store<u32>(out + 3 * spacing, d)
}

export function seedStream(stream: usize, seed: u64, point: u32, trajectory: u32, block: u32): void {
  for (let lane: u32 = 0; lane < 4; lane++)
    philox(seed, point, trajectory, block, lane, stream + 4 * lane, 16)
}

// @inline
function rotateLeft(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits))
}

// The generator's output, and each word of its next state. A kernel that keeps the state in its own
// registers calls these itself.

// @inline
export function output(s0: v128, s3: v128): v128 {
  return i32x4.add(rotateLeft(i32x4.add(s0, s3), 7), s0)
}

// @inline
export function next0(s0: v128, s1: v128, s3: v128): v128 {
  return v128.xor(s0, v128.xor(s3, s1))
}

// @inline
export function next1(s0: v128, s1: v128, s2: v128): v128 {
  return v128.xor(s1, v128.xor(s2, s0))
}

// @inline
export function next2(s0: v128, s1: v128, s2: v128): v128 {
  return v128.xor(v128.xor(s2, s0), i32x4.shl(s1, 9))
}

// @inline
export function next3(s1: v128, s3: v128): v128 {
  return rotateLeft(v128.xor(s3, s1), 11)
}

/** Writes 16 random bytes `vectors` times, at least once, and returns the last. */
// @inline
export function fill(stream: usize, out: usize, vectors: i32): v128 {
  let s0 = v128.load(stream)
  let s1 = v128.load(stream, 16)
  let s2 = v128.load(stream, 32)
  let s3 = v128.load(stream, 48)
  let words: v128
  do {
    words = output(s0, s3)
    v128.store(out, words)
    out += 16
    const old0 = s0
    const old1 = s1
    s0 = next0(old0, old1, s3)
    s1 = next1(old0, old1, s2)
    s2 = next2(old0, old1, s2)
    s3 = next3(old1, s3)
  } while (--vectors > 0)
  v128.store(stream, s0)
  v128.store(stream, s1, 16)
  v128.store(stream, s2, 32)
  v128.store(stream, s3, 48)
  return words
}

/** The address of this thread's own scratch space. */
export let scratch: usize = 0

export function setScratch(address: usize): void {
  scratch = address
}

/** 128 random bits. It overwrites the first 16 bytes of the scratch space. */
// @inline
export function draw(stream: usize): v128 {
  return fill(stream, scratch, 1)
}

/** Strictly between 0 and 1. */
// @inline
export function toUniform(bits: u64): f64 {
  return reinterpret<f64>((bits >> 12) | 0x3ff0000000000000) - (1 - 1.1102230246251565e-16)
}

// @inline
export function uniform(stream: usize): f64 {
  return toUniform(i64x2.extract_lane(draw(stream), 0))
}

export function normal(stream: usize): f64 {
  return sqrt(-2 * Math.log(uniform(stream))) * Math.cos(2 * Math.PI * uniform(stream))
}
