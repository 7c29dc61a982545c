import { widthAt } from '../code-points.js'
import type { CallContext } from '../define.js'
import type { ParsedRegex, RegexNode } from './regex-syntax.js'

export type MatchLimits = Pick<CallContext, 'checkpoint' | 'reserve'>

export interface RegexMatch {
  readonly start: number
  readonly end: number
  /** The whole match, then each group. */
  readonly groups: readonly (string | undefined)[]
}

type NodeOf<Kind> = Extract<RegexNode, { kind: Kind }>

type Step =
  | RegexNode
  | Readonly<{ kind: 'rest'; items: readonly RegexNode[]; from: number }>
  | Readonly<{ kind: 'close'; group: number; start: number }>
  | Readonly<{ kind: 'again'; repeat: NodeOf<'repeat'>; count: number; start: number }>

/** What remains to be matched. It is immutable, so a choice point shares it. */
type Agenda = Readonly<{ step: Step; next: Agenda }> | undefined

interface State {
  agenda: Agenda
  offset: number
  groups: readonly (string | undefined)[]
}

const STEPS_PER_CHECKPOINT = 1 << 14
const BYTES_PER_CHOICE_POINT = 200

const atomExpressions = new WeakMap<RegexNode, RegExp>()

/** A backtracking matcher with its own stack, which a kill or a limit can stop at any step. */
export class RegexInterpreter {
  private steps = 0

  constructor(
    private readonly regex: ParsedRegex,
    private readonly text: string,
    private readonly limits: MatchLimits,
  ) {}

  find(from: number): RegexMatch | null {
    const { text, regex } = this
    const groups = Array.from({ length: regex.groupCount + 1 }, () => undefined)
    for (let start = from; start <= text.length; start += widthAt(text, start)) {
      const found = this.match(regex.root, start, groups)
      if (found)
        return { start, end: found.offset, groups: found.groups.with(0, text.slice(start, found.offset)) }
    }
    return null
  }

  private match(root: RegexNode, offset: number, groups: State['groups'], end?: number): State | undefined {
    const choices: State[] = []
    let state: State | undefined = { agenda: { step: root, next: undefined }, offset, groups }
    while (state) {
      if (++this.steps % STEPS_PER_CHECKPOINT === 0) {
        this.limits.checkpoint()
        this.limits.reserve(choices.length * BYTES_PER_CHOICE_POINT)
      }
      const { agenda } = state
      if (!agenda && (end === undefined || state.offset === end)) return state
      state.agenda = agenda?.next
      if (!agenda || !this.advance(agenda.step, state, choices)) state = choices.pop()
    }
    return undefined
  }

  private advance(step: Step, state: State, choices: State[]): boolean {
    switch (step.kind) {
      case 'atom':
        return this.matchAtom(step, state)
      case 'sequence':
        return schedule(state, { kind: 'rest', items: step.items, from: 0 })
      case 'rest': {
        const item = step.items[step.from]
        if (step.from + 1 < step.items.length) schedule(state, { ...step, from: step.from + 1 })
        return item === undefined || schedule(state, item)
      }
      case 'choice':
        for (const item of step.items.toReversed())
          choices.push({ ...state, agenda: { step: item, next: state.agenda } })
        return false
      case 'capture':
        schedule(state, { kind: 'close', group: step.group, start: state.offset })
        return schedule(state, step.body)
      case 'close':
        state.groups = state.groups.with(step.group, this.text.slice(step.start, state.offset))
        return true
      case 'repeat':
        return iterate(step, 0, state, choices)
      case 'again':
        // An iteration that consumed nothing would repeat for ever.
        return step.start === state.offset || iterate(step.repeat, step.count, state, choices)
      case 'atomic': {
        const found = this.match(step.body, state.offset, state.groups)
        if (found) Object.assign(state, { offset: found.offset, groups: found.groups })
        return found !== undefined
      }
      case 'look': {
        const found = step.behind
          ? this.matchBehind(step.body, state)
          : this.match(step.body, state.offset, state.groups)
        if (found) state.groups = found.groups
        return (found === undefined) === step.negated
      }
      case 'backreference':
        return this.matchBackreference(step, state)
    }
  }

  private matchAtom(atom: NodeOf<'atom'>, state: State): boolean {
    let expression = atomExpressions.get(atom)
    if (!expression) {
      expression = new RegExp(atom.source, atom.ignoreCase ? 'iuy' : 'uy')
      atomExpressions.set(atom, expression)
    }
    expression.lastIndex = state.offset
    const matched = expression.test(this.text)
    state.offset = expression.lastIndex
    return matched
  }

  private matchBehind(body: RegexNode, { offset, groups }: State): State | undefined {
    const earliest = Math.max(0, offset - longestMatch(body))
    for (let start = offset; start >= earliest; start--) {
      const found = this.match(body, start, groups, offset)
      if (found) return found
    }
    return undefined
  }

  private matchBackreference({ group, ignoreCase }: NodeOf<'backreference'>, state: State): boolean {
    const wanted = state.groups[group]
    if (wanted === undefined) return false
    const actual = this.text.slice(state.offset, state.offset + wanted.length)
    state.offset += wanted.length
    return ignoreCase ? actual.toLowerCase() === wanted.toLowerCase() : actual === wanted
  }
}

function schedule(state: State, step: Step): true {
  state.agenda = { step, next: state.agenda }
  return true
}

function iterate(repeat: NodeOf<'repeat'>, count: number, state: State, choices: State[]): true {
  if (count >= repeat.max) return true
  const again: Step = { kind: 'again', repeat, count: count + 1, start: state.offset }
  const once: Agenda = { step: repeat.body, next: { step: again, next: state.agenda } }
  const isOptional = count >= repeat.min
  if (isOptional) choices.push({ ...state, agenda: repeat.lazy ? once : state.agenda })
  if (!isOptional || !repeat.lazy) state.agenda = once
  return true
}

/** An upper bound, in UTF-16 units. */
function longestMatch(node: RegexNode): number {
  if (node.kind === 'atom') return node.isAnchor ? 0 : 2
  if (node.kind === 'backreference') return Infinity
  if (node.kind === 'repeat') return node.max * longestMatch(node.body) || 0
  return 'body' in node
    ? longestMatch(node.body)
    : node.items.reduce((sum, item) => sum + longestMatch(item), 0)
}
