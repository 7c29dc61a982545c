export type Segment = Readonly<{ kind: 'literal'; text: string } | { kind: 'parameter'; name: string }>

export interface PathPattern {
  readonly segments: readonly Segment[]
  /** Whether the pattern ends in `*`, which takes any rest, an empty one too. */
  readonly wildcard: boolean
}

export const splitPath = (path: string): string[] => path.split('/').filter((part) => part !== '')

export function parsePattern(path: string): PathPattern {
  const parts = splitPath(path)
  const wildcard = parts.at(-1) === '*'
  if (wildcard) parts.pop()
  const segments = parts.map((part): Segment =>
    part.startsWith(':') ? { kind: 'parameter', name: part.slice(1) } : { kind: 'literal', text: part },
  )
  return { segments, wildcard }
}

/** Whether the path, from `offset` on, begins with the segments. */
export function startsWith(path: readonly string[], offset: number, segments: readonly Segment[]): boolean {
  if (path.length - offset < segments.length) return false
  for (let index = 0; index < segments.length; index++) {
    const segment = segments[index]
    if (segment?.kind === 'literal' && segment.text !== path[offset + index]) return false
  }
  return true
}

export function formatPath(segments: readonly Segment[], parameter: (name: string) => string): string {
  return `/${segments.map((segment) => (segment.kind === 'literal' ? segment.text : parameter(segment.name))).join('/')}`
}

export function formatPattern(
  { segments, wildcard }: PathPattern,
  parameter: (name: string) => string,
): string {
  const path = formatPath(segments, parameter)
  return wildcard ? `${path.replace(/\/$/, '')}/*` : path
}
