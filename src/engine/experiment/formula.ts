// Reads a formula in t, such as "2/atanh(t/1000)". jsep gives its tree, and nothing is ever run as code.
import jsep from 'jsep'
import { InputError } from '../input-error'

/** The functions that all others are made of. `Math` will do, but its last bits differ between runtimes. */
export type Elementary = Pick<Math, 'exp' | 'expm1' | 'log' | 'log1p' | 'pow' | 'sin' | 'cos' | 'atan2'>

export interface Formula {
  at(t: number): number
  /** A number that changes wherever a part of the formula changes its sign or its branch: at jumps, corners and pulses. */
  branchAt(t: number): number
}

type Node = jsep.CoreExpression & { start?: number }
type Operation = (a: number, b: number) => number

const { Jsep } = jsep as unknown as { Jsep: new (text: string) => jsep.HookScope & { parse(): Node } }

/** A power binds tighter than a sign, and to the right: −2^2 is −4, and 2^3^2 is 512. JavaScript's grammar has neither. */
class Parser extends Jsep {
  override gobbleToken = (): jsep.PossibleExpression => {
    this.gobbleSpaces()
    const start = this.index
    const left = Jsep.prototype.gobbleToken.call(this)
    if (!left) return left
    left.start ??= start
    this.gobbleSpaces()
    const power = ['^', '**'].find((sign) => this.expr.startsWith(sign, this.index))
    if (!power) return left
    this.index += power.length
    const right = this.gobbleToken() || this.throwError(`Expected expression after ${power}`)
    return { type: 'BinaryExpression', operator: '^', left, right, start }
  }
}

function functionsOf(math: Elementary): Record<string, Operation> {
  const { exp, expm1, log, log1p, sin, cos, atan2, pow } = math
  const other = (x: number) => Math.sqrt((1 - x) * (1 + x))
  return {
    exp,
    log,
    ln: log,
    log10: (x) => log(x) / Math.LN10,
    sqrt: Math.sqrt,
    sin,
    cos,
    tan: (x) => sin(x) / cos(x),
    asin: (x) => atan2(x, other(x)),
    acos: (x) => atan2(other(x), x),
    atan: (x) => atan2(x, 1),
    sinh: (x) => (expm1(x) - expm1(-x)) / 2,
    cosh: (x) => (exp(x) + exp(-x)) / 2,
    tanh: (x) => Math.sign(x) / (1 + 2 / expm1(2 * Math.abs(x))),
    asinh: (x) => Math.sign(x) * log1p(Math.abs(x) + (x * x) / (1 + Math.sqrt(1 + x * x))),
    acosh: (x) => log(x + Math.sqrt((x - 1) * (x + 1))),
    atanh: (x) => (log1p(x) - log1p(-x)) / 2,
    abs: Math.abs,
    sign: Math.sign,
    floor: Math.floor,
    ceil: Math.ceil,
    round: Math.round,
    min: Math.min,
    max: Math.max,
    mod: (a, b) => a - b * Math.floor(a / b),
    pow,
  }
}

export const FUNCTION_NAMES = Object.keys(functionsOf(Math))

/** These take two values. The last two also take more. */
const OF_TWO = ['mod', 'pow', 'min', 'max']

/** A comparison is 1 or 0, and has no value if one of its sides has none. */
const compared =
  (holds: (a: number, b: number) => unknown): Operation =>
  (a, b) =>
    Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(Boolean(holds(a, b)))

const COMPARISONS: Record<string, Operation> = {
  '<': compared((a, b) => a < b),
  '<=': compared((a, b) => a <= b),
  '>': compared((a, b) => a > b),
  '>=': compared((a, b) => a >= b),
}

const OPERATORS: Record<string, Operation> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '&&': compared((a, b) => a && b),
  '||': compared((a, b) => a || b),
  ...COMPARISONS,
}

const SYNONYMS: Record<string, string> = { '^': 'pow', '%': 'mod', π: 'pi' }
const CONSTANTS: Record<string, number> = { pi: Math.PI, e: Math.E }

/** Which branch an operation is on, where the sign of its value does not tell. */
const BRANCHES: Record<string, Operation> = {
  ...COMPARISONS,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  round: Math.round,
  min: COMPARISONS['<'],
  max: COMPARISONS['<'],
  mod: (a, b) => Math.floor(a / b),
}

const lookUp = <Value>(table: Record<string, Value>, name: string) =>
  Object.hasOwn(table, name) ? table[name] : undefined

const startOf = (node: jsep.Expression): number =>
  Number(node.start ?? startOf((node.left ?? node.test ?? { start: 0 }) as jsep.Expression))

function refuse(index: number, cause: string): never {
  throw new InputError(`cannot be read at character ${index + 1}. ${cause}`)
}

const NO_OPERATOR =
  'An operator is missing. Write a product as 2*t, a function as sin(t), and 0.5 with no decimal comma.'

function parse(text: string): Node {
  // Typeset signs are replaced one for one, so that a message still counts the characters as they were typed.
  const plain = text.replace(/[−–]/g, '-').replace(/[×·⋅]/g, '*').replace(/\s/g, ' ')
  try {
    return new Parser(plain).parse()
  } catch (error) {
    const { index, description } = error as { index: number; description: string }
    return refuse(index, description.startsWith('Variable names') ? NO_OPERATOR : `${description}.`)
  }
}

export const hasTime = (formula: string): boolean => /\bt\b/.test(formula)

/** Throws an `InputError` whose message completes "The formula …". */
export function readFormula(text: string, math: Elementary = Math): Formula {
  const functions = functionsOf(math)
  let branch = 0
  type Part = (t: number) => number

  function applied(name: string, operation: Operation, first: Part, second: Part = () => 0): Part {
    const branchOf = lookUp(BRANCHES, name)
    return (t) => {
      const a = first(t)
      const b = second(t)
      const value = operation(a, b)
      branch = (Math.imul(branch, 1_000_003) + (branchOf ? branchOf(a, b) : Number(value < 0))) | 0
      return value
    }
  }

  function call({ callee, arguments: given }: jsep.CallExpression, start: number): Part {
    if (callee.type !== 'Identifier' || callee.name === 't') return refuse(start, NO_OPERATOR)
    const name = String(callee.name).replace(/^arc?(?=sin|cos|tan)/, 'a')
    const operation =
      lookUp(functions, name) ??
      refuse(start, `“${callee.name}” is not a function. Those are ${FUNCTION_NAMES.join(', ')}.`)
    const count = OF_TWO.includes(name) ? 2 : 1
    if (given.length !== count && !(given.length > 2 && OF_TWO.indexOf(name) >= 2))
      refuse(start, `${name} takes ${count === 1 ? 'one value' : 'two values'}, not ${given.length}.`)
    const parts = given.map(compile)
    return count === 1
      ? applied(name, operation, parts[0])
      : parts.reduce((a, b) => applied(name, operation, a, b))
  }

  function binary({ operator, left, right }: jsep.BinaryExpression): Part {
    const name = lookUp(SYNONYMS, operator) ?? operator
    const start = startOf(right)
    if (name in COMPARISONS && left.start === undefined && String(left.operator) in COMPARISONS)
      refuse(start, 'Comparisons do not chain. Write 1 < t && t < 2.')
    const operation =
      lookUp(OPERATORS, name) ??
      lookUp(functions, name) ??
      refuse(text.lastIndexOf(operator, start), `A formula has no operator ${operator}.`)
    return applied(name, operation, compile(left), compile(right))
  }

  function named(name: string, start: number): Part {
    if (name === 't') return (t) => t
    const advice = FUNCTION_NAMES.includes(name)
      ? `Write it as ${name}(t).`
      : 'A formula knows only t, pi and e, so write its number. To vary a time scale, sweep the stretch.'
    const value =
      lookUp(CONSTANTS, lookUp(SYNONYMS, name) ?? name) ?? refuse(start, `“${name}” has no value. ${advice}`)
    return () => value
  }

  function compile(expression: jsep.Expression): Part {
    const node = expression as Node
    const start = startOf(node)
    if (node.type === 'Literal' && typeof node.value === 'number') return () => node.value as number
    if (node.type === 'Identifier') return named(node.name, start)
    if (node.type === 'CallExpression') return call(node, start)
    if (node.type === 'BinaryExpression') return binary(node)
    if (node.type === 'UnaryExpression' && node.operator in OPERATORS)
      return applied(node.operator, OPERATORS[node.operator], () => 0, compile(node.argument))
    if (node.type === 'ConditionalExpression') {
      const [test, yes, no] = [node.test, node.consequent, node.alternate].map(compile)
      return (t) => {
        const holds = test(t)
        return Number.isNaN(holds) ? NaN : holds ? yes(t) : no(t)
      }
    }
    const several =
      node.type === 'Compound' ? node.body : node.type === 'SequenceExpression' && node.expressions
    if (several && several.length > 1) return refuse(startOf(several[1]), NO_OPERATOR)
    return refuse(start, 'A formula is made of numbers, t, operators and functions, such as 1 - t/100.')
  }

  const at = compile(parse(text))
  function branchAt(t: number): number {
    branch = 0
    at(t)
    return branch
  }
  return { at, branchAt }
}
