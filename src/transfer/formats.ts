export const FORMATS = ['json', 'jsonl', 'csv', 'tsv'] as const

export type Format = (typeof FORMATS)[number]

const FORMAT_BY_EXTENSION = new Map<string, Format>([
  ...FORMATS.map((format) => [format, format] as const),
  ['ndjson', 'jsonl'],
  ['tab', 'tsv'],
])

export const formatOfName = (name: string): Format | undefined =>
  FORMAT_BY_EXTENSION.get(/\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '')

/** Goes by the content where it can, since JSON Lines are often saved as `.json`. */
export function formatOfContent(name: string, sample: string): Format {
  const named = formatOfName(name)
  const start = sample.trimStart()
  if (/^\[\s*([{\]]|$)/.test(start)) return 'json'
  if (/^\{.*[\r\n]\s*\{|^\{.*\}\s*[\r\n]/.test(start)) return 'jsonl'
  if (/^\{\s*["}]/.test(start)) return named === 'jsonl' && !/^\{\s*[\r\n]/.test(start) ? 'jsonl' : 'json'
  return named ?? 'csv'
}
