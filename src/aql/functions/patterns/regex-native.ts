import { TEXT_START } from './regex-characters.js'
import type { RegexNode } from './regex-syntax.js'

/** JavaScript's matcher cannot be interrupted, so it only gets work that is sure to end within this. */
const STEP_BUDGET = 2e8
const MAX_ATOMS = 500

interface NativeRegex {
  readonly expression: RegExp
  /** The longest text for which the worst case fits the budget. */
  readonly longestText: number
}

/** Translates the expression, if JavaScript has the same meaning for all of it. */
export function toNativeRegex(root: RegexNode): NativeRegex | undefined {
  const nodes = descendants(root)
  const atoms = nodes.filter((node) => node.kind === 'atom')
  const ignoreCase = atoms.some((atom) => atom.ignoreCase)
  if (nodes.length > MAX_ATOMS || !nodes.every(isPortable)) return undefined
  if (atoms.some((atom) => atom.ignoreCase !== ignoreCase)) return undefined

  const worstCase = (length: number): number =>
    waysToMatch(root, length) * nodes.length * (isAnchored(root) ? 1 : length + 1)
  let longestText = 0
  for (let step = 2 ** 22; step >= 1; step /= 2) {
    if (worstCase(longestText + step) <= STEP_BUDGET) longestText += step
  }
  if (longestText === 0) return undefined
  return { expression: new RegExp(sourceOf(root), ignoreCase ? 'giu' : 'gu'), longestText }
}

function descendants(node: RegexNode): RegexNode[] {
  if ('items' in node) return [node, ...node.items.flatMap(descendants)]
  return 'body' in node ? [node, ...descendants(node.body)] : [node]
}

function isPortable(node: RegexNode): boolean {
  if (node.kind === 'atomic' || node.kind === 'backreference') return false
  return node.kind !== 'repeat' || node.max <= 1 || waysToMatch(node.body, 2) === 1
}

function isAnchored(node: RegexNode): boolean {
  const first = node.kind === 'sequence' ? node.items[0] : undefined
  return first?.kind === 'atom' && first.source === TEXT_START
}

/** An upper bound on the paths that a backtracking matcher tries from one position. */
function waysToMatch(node: RegexNode, length: number): number {
  switch (node.kind) {
    case 'sequence':
      return node.items.reduce((ways, item) => ways * waysToMatch(item, length), 1)
    case 'choice':
      return node.items.reduce((ways, item) => ways + waysToMatch(item, length), 0)
    case 'repeat':
      return waysToMatch(node.body, length) * (Math.max(node.min, Math.min(node.max, length)) + 1)
    default:
      return 'body' in node ? waysToMatch(node.body, length) : 1
  }
}

function sourceOf(node: RegexNode): string {
  switch (node.kind) {
    case 'atom':
      return node.source
    case 'sequence':
      return node.items.map(sourceOf).join('')
    case 'choice':
      return `(?:${node.items.map(sourceOf).join('|')})`
    case 'capture':
      return `(${sourceOf(node.body)})`
    case 'look':
      return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${sourceOf(node.body)})`
    case 'repeat':
      return `(?:${sourceOf(node.body)}){${node.min},${node.max > 2 ** 30 ? '' : node.max}}${node.lazy ? '?' : ''}`
    case 'atomic':
    case 'backreference':
      throw new Error(`JavaScript has no equal of the ${node.kind} node`)
  }
}
