import {
  ANCHOR_ESCAPES,
  ANY_CHARACTER,
  CLASS_ESCAPES,
  CONTROL_ESCAPES,
  DOT,
  END_OF_LINE,
  LINE_BREAK,
  literalSource,
  propertyMembers,
  START_OF_LINE,
  TEXT_END,
  TEXT_START,
} from './regex-characters.js'

export type RegexNode =
  /** One character or an anchor, which JavaScript's own matcher decides in constant time. */
  | Readonly<{ kind: 'atom'; source: string; ignoreCase: boolean; isAnchor: boolean }>
  | Readonly<{ kind: 'sequence' | 'choice'; items: readonly RegexNode[] }>
  | Readonly<{ kind: 'capture'; body: RegexNode; group: number }>
  | Readonly<{ kind: 'repeat'; body: RegexNode; min: number; max: number; lazy: boolean }>
  | Readonly<{ kind: 'atomic'; body: RegexNode }>
  | Readonly<{ kind: 'look'; body: RegexNode; behind: boolean; negated: boolean }>
  | Readonly<{ kind: 'backreference'; group: number; ignoreCase: boolean }>

export interface ParsedRegex {
  readonly root: RegexNode
  readonly groupCount: number
  readonly groupNames: ReadonlyMap<string, number>
}

export class RegexSyntaxError extends Error {}

const MAX_DEPTH = 100
const SIMPLE_QUANTIFIERS: Record<string, [number, number]> = {
  '*': [0, Infinity],
  '+': [1, Infinity],
  '?': [0, 1],
}

/** Parses the ICU dialect, which is ArangoDB's. */
export const parseRegex = (source: string, ignoreCase: boolean): ParsedRegex =>
  new Parser(source, ignoreCase).parse()

class Parser {
  private offset = 0
  private depth = 0
  private groupCount = 0
  private readonly groupNames = new Map<string, number>()
  private flags: ReadonlySet<string>

  constructor(
    private readonly source: string,
    ignoreCase: boolean,
  ) {
    this.flags = new Set(ignoreCase ? 'i' : '')
  }

  parse(): ParsedRegex {
    const root = this.choice()
    if (this.offset < this.source.length) this.fail('unmatched )')
    return { root, groupCount: this.groupCount, groupNames: this.groupNames }
  }

  private choice(): RegexNode {
    const first = this.sequence()
    const items = [first]
    while (this.take(/\|/y)) items.push(this.sequence())
    return items.length === 1 ? first : { kind: 'choice', items }
  }

  private sequence(): RegexNode {
    const items: RegexNode[] = []
    for (;;) {
      this.skipComments()
      if (this.take(/(?=[|)]|$)/y)) return { kind: 'sequence', items }
      const flagChange = this.take(/\(\?([imsxwdu]*)(?:-([imsxwdu]*))?\)/y)
      if (flagChange) this.changeFlags(flagChange)
      else items.push(this.quantified(this.term()))
    }
  }

  private skipComments(): void {
    const comment = this.flags.has('x') ? /\s+|#.*|\(\?#[^)]*\)/y : /\(\?#[^)]*\)/y
    while (this.take(comment));
  }

  private changeFlags([, added = '', removed = '']: RegExpExecArray): void {
    this.flags = new Set([...this.flags, ...Array.from(added)].filter((flag) => !removed.includes(flag)))
  }

  private quantified(body: RegexNode): RegexNode {
    this.skipComments()
    const quantifier = this.take(/(?:([*+?])|\{(\d+)(,(\d*))?\})([?+]?)/y)
    if (!quantifier) return body
    const [, symbol = '', low, comma, high, mode] = quantifier
    const [min, max] = SIMPLE_QUANTIFIERS[symbol] ?? [
      Number(low),
      comma ? Number(high || Infinity) : Number(low),
    ]
    if (max < min || min > 2 ** 24) this.fail('invalid repetition count')
    const repeat: RegexNode = { kind: 'repeat', body, min, max, lazy: mode === '?' }
    return mode === '+' ? { kind: 'atomic', body: repeat } : repeat
  }

  private term(): RegexNode {
    if (this.take(/[*+?{]/y)) this.fail('nothing to repeat')
    if (this.take(/\(/y)) return this.nested(() => this.group())
    if (this.take(/\./y)) return this.atom(this.flags.has('s') ? ANY_CHARACTER : DOT)
    if (this.take(/\^/y)) return this.atom(this.flags.has('m') ? START_OF_LINE : TEXT_START, true)
    if (this.take(/\$/y)) return this.atom(this.flags.has('m') ? END_OF_LINE : TEXT_END, true)
    if (this.take(/\\R/y)) return this.atom(LINE_BREAK)
    if (this.take(/\[/y)) return this.atom(this.set())
    const anchor = ANCHOR_ESCAPES.get(this.take(/\\([AZzbB])/y)?.[1] ?? '')
    if (anchor) return this.atom(anchor, true)
    const quoted = this.take(/\\Q([^]*?)(?:\\E|$)/y)?.[1]
    if (quoted !== undefined) {
      return {
        kind: 'sequence',
        items: Array.from(quoted, (character) => this.atom(literalSource(character))),
      }
    }
    return this.backreference() ?? this.atom(this.namedClass() ?? literalSource(this.character()))
  }

  private backreference(): RegexNode | undefined {
    const reference = this.take(
      this.groupCount < 10 ? /\\(?:([1-9])|k<(\w+)>)/y : /\\(?:([1-9]\d?)|k<(\w+)>)/y,
    )
    if (!reference) return undefined
    const group = reference[2] ? this.groupNames.get(reference[2]) : Number(reference[1])
    if (group === undefined || group > this.groupCount) this.fail('reference to an unknown group')
    return { kind: 'backreference', group, ignoreCase: this.flags.has('i') }
  }

  private group(): RegexNode {
    const outerFlags = this.flags
    const node = this.groupContent()
    if (!this.take(/\)/y)) this.fail('missing )')
    this.flags = outerFlags
    return node
  }

  private groupContent(): RegexNode {
    const look = this.take(/\?(<?)([=!])/y)
    if (look) return { kind: 'look', behind: look[1] === '<', negated: look[2] === '!', body: this.choice() }
    if (this.take(/\?>/y)) return { kind: 'atomic', body: this.choice() }
    const flagChange = this.take(/\?([imsxwdu]*)(?:-([imsxwdu]*))?:/y)
    if (flagChange) {
      this.changeFlags(flagChange)
      return this.choice()
    }
    const group = ++this.groupCount
    const name = this.take(/\?<([A-Za-z][A-Za-z\d]*)>/y)?.[1]
    if (name) this.groupNames.set(name, group)
    return { kind: 'capture', group, body: this.choice() }
  }

  /** After the opening bracket. Gives a source that matches one character. */
  private set(): string {
    const posix = this.take(/:(\^?)(\w+):\]/y)
    if (posix) return `[${posix[1]}${this.property(posix[2])}]`
    const negated = this.take(/\^/y) !== null
    let source = this.setUnion()
    for (let operator; (operator = this.take(/&&|--/y));) {
      source = `(?:(?${operator[0] === '&&' ? '=' : '!'}${this.setUnion()})${source})`
    }
    this.take(/\]/y)
    if (!negated) return source
    return source.startsWith('[') ? `[^${source.slice(1)}` : `(?:(?!${source})${ANY_CHARACTER})`
  }

  private setUnion(): string {
    let members = ''
    const subsets: string[] = []
    do {
      if (this.offset >= this.source.length) this.fail('missing ]')
      const subset = this.take(/\[/y) ? this.nested(() => this.set()) : this.namedClass()
      if (subset === undefined) members += this.setRange()
      else if (/^\[(?!\^)/.test(subset)) members += subset.slice(1, -1)
      else subsets.push(subset)
    } while (!this.take(/(?=\]|&&|--(?!\]))/y))
    // The lookahead keeps overlapping subsets from becoming choices to backtrack into.
    return subsets.length === 0 ? `[${members}]` : `(?:(?=[${members}]|${subsets.join('|')})${ANY_CHARACTER})`
  }

  private setRange(): string {
    const first = this.character()
    if (!this.take(/-(?![[\]-]|\\[dswhvp]|$)/iy)) return literalSource(first)
    const last = this.character()
    if ((last.codePointAt(0) ?? 0) < (first.codePointAt(0) ?? 0)) this.fail('range out of order')
    return `${literalSource(first)}-${literalSource(last)}`
  }

  private namedClass(): string | undefined {
    const [, letter, property] = this.take(/\\([dswhv]|p(?=\{))(?:(?<=p)\{([^}]*)\})?/iy) ?? []
    if (letter === undefined) return undefined
    const members = CLASS_ESCAPES.get(letter.toLowerCase()) ?? this.property(property)
    return letter === letter.toLowerCase() ? `[${members}]` : `[^${members}]`
  }

  private property(name = ''): string {
    return propertyMembers(name) ?? this.fail(`unknown character property '${name}'`)
  }

  private character(): string {
    const hex = this.take(
      /\\(?:x\{([\da-fA-F]{1,6})\}|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y,
    )
    if (hex) {
      const codePoint = parseInt(hex.slice(1).join(''), 16)
      return codePoint > 0x10ffff ? this.fail('no such character') : String.fromCodePoint(codePoint)
    }
    const octal = this.take(/\\0([0-3]?[0-7]{1,2})/y)?.[1]
    if (octal) return String.fromCodePoint(parseInt(octal, 8))
    const control = this.take(/\\c([A-Za-z])/y)?.[1]
    if (control) return String.fromCodePoint(control.charCodeAt(0) % 32)
    if (this.take(/\\[GXNpPxuUk]/y)) this.fail('unsupported or incomplete escape')
    const [whole, escaped] = this.take(/\\([^])|[^\\]/uy) ?? this.fail('the expression ends too early')
    return escaped === undefined ? whole : (CONTROL_ESCAPES.get(escaped) ?? escaped)
  }

  private atom(source: string, isAnchor = false): RegexNode {
    return { kind: 'atom', source, isAnchor, ignoreCase: this.flags.has('i') }
  }

  private nested<T>(parse: () => T): T {
    if (++this.depth > MAX_DEPTH) this.fail('nested too deeply')
    const result = parse()
    this.depth--
    return result
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.offset
    const match = token.exec(this.source)
    if (match) this.offset = token.lastIndex
    return match
  }

  private fail(problem: string): never {
    throw new RegexSyntaxError(`${problem} at position ${this.offset}`)
  }
}
