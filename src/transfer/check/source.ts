import { parse, type AnyNode, type Identifier, type Node } from 'acorn'
import { fullAncestor } from 'acorn-walk'
import { readSource } from '../../foxx/loader/compile.js'
import { isTypeScript, transpile } from '../../foxx/loader/transpile.js'

/** A string as far as the code shows it: between each two parts stands a value that only a run would tell. */
export interface Template {
  parts: { text: string; line: number }[]
}

interface Visit {
  node: AnyNode
  /** From the outermost to the parent. */
  ancestors: AnyNode[]
}

export const lineOf = (node: Node): number => node.loc?.start.line ?? 1

/** `c` for `c`, `a.b.c` and `a['c']`, and for the `(0, a.c)` that compilers write. */
export function nameOf(node: AnyNode): string | undefined {
  if (node.type === 'Identifier') return node.name
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined
  if (node.type === 'SequenceExpression') return nameOf(node.expressions.at(-1)!)
  if (node.type !== 'MemberExpression' || (node.computed && node.property.type !== 'Literal'))
    return undefined
  return nameOf(node.property)
}

/** The value of a property in an object literal. */
export function propertyOf(node: AnyNode | undefined, name: string): AnyNode | undefined {
  if (node?.type !== 'ObjectExpression') return undefined
  return node.properties.flatMap((each) =>
    each.type === 'Property' && nameOf(each.key) === name ? [each.value] : [],
  )[0]
}

function treeOf(file: string): AnyNode {
  const source = readSource(file)
  const read = (code: string): AnyNode =>
    parse(code, {
      ecmaVersion: 'latest',
      locations: true,
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
    })
  try {
    if (!isTypeScript(file)) return read(source)
  } catch {
    // An ES module. Compiling it keeps each statement on its line, and makes a `require` of each import.
  }
  return read(transpile(source, file).code)
}

/** The syntax tree of one file. */
export class Source {
  readonly visits: Visit[] = []
  /** What a name stands for, or null if the file binds or assigns it more than once. */
  readonly #values = new Map<string, AnyNode | null>()

  constructor(file: string) {
    fullAncestor(treeOf(file), (node, _state, path) => {
      this.visits.push({ node: node as AnyNode, ancestors: path.slice(0, -1) as AnyNode[] })
    })
    for (const { node } of this.visits) {
      if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier') this.#bind(node.id, node.init)
      if (node.type === 'AssignmentExpression' && node.left.type === 'Identifier') this.#bind(node.left, null)
      if ('params' in node)
        for (const parameter of node.params) if (parameter.type === 'Identifier') this.#bind(parameter, null)
    }
  }

  /** Follows a name that has one value in the whole file. */
  valueOf(node: AnyNode): AnyNode {
    return (node.type === 'Identifier' && this.#values.get(node.name)) || node
  }

  #bind({ name }: Identifier, value: AnyNode | null | undefined): void {
    this.#values.set(name, this.#values.has(name) ? null : (value ?? null))
  }
}

/** Reads string literals, templates and sums of them. Anything else is one unknown value. */
export function templateOf(node: AnyNode): Template {
  const line = lineOf(node)
  if (node.type === 'Literal' && typeof node.value === 'string')
    return { parts: [{ text: node.value, line }] }
  if (node.type === 'TemplateLiteral') {
    return {
      parts: node.quasis.map((quasi) => ({
        text: quasi.value.cooked ?? quasi.value.raw,
        line: lineOf(quasi),
      })),
    }
  }
  if (node.type !== 'BinaryExpression' || node.operator !== '+')
    return {
      parts: [
        { text: '', line },
        { text: '', line },
      ],
    }
  const [left, [first, ...rest]] = [templateOf(node.left).parts, templateOf(node.right).parts]
  const last = left.pop()!
  return {
    parts: [
      ...left,
      { text: last.text + first!.text, line: last.text === '' ? first!.line : last.line },
      ...rest,
    ],
  }
}

export function textOf(node: AnyNode | undefined): string | undefined {
  const parts = node ? templateOf(node).parts : []
  return parts.length === 1 ? parts[0]?.text : undefined
}
