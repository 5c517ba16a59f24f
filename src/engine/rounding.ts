/** To so many significant digits. */
export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits))

/** Thirteen digits hide the last bits of a calculation, in which runtimes differ. */
export const reproducible = (value: number): number => rounded(value, 13)
