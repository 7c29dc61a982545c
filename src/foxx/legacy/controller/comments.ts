import { readFileSync } from 'node:fs'
import { isFile, isWithin } from '../../../modules/fs/paths.js'

interface RouteComment {
  summary: string
  notes: string[]
}

const MAX_SUMMARY_LENGTH = 60

/** Finds the documentation comment that stands before the call being made from a service's file. */
export class CommentReader {
  readonly #sources = new Map<string, string[]>()

  constructor(private readonly folder: string) {}

  atCaller(): RouteComment | undefined {
    const frames = [...(new Error().stack ?? '').matchAll(/^\s+at (?:.*? \()?(.+?):(\d+):\d+\)?$/gm)]
    const [, file, line] = frames.find(([, path = '']) => isWithin(this.folder, path) && isFile(path)) ?? []
    if (file === undefined) return undefined
    const lines = this.#sources.get(file) ?? readFileSync(file, 'utf8').split(/\r?\n/)
    this.#sources.set(file, lines)
    return commentAtEndOf(lines.slice(0, Number(line) - 1).join('\n'))
  }
}

/** The controller's name may stand between the comment and a call on the next line. */
function commentAtEndOf(source: string): RouteComment | undefined {
  const end = source.lastIndexOf('*/')
  const start = source.lastIndexOf('/**', end)
  if (start === -1 || !/^[\s\w$]*$/.test(source.slice(end + 2))) return undefined
  const text = source.slice(start + 3, end)
  if (text.includes('*/')) return undefined
  const [summary = '', ...notes] = text
    .replace(/^[ \t]*\*+ ?/gm, '')
    .trim()
    .split('\n')
    .map((line) => line.trim())
  return { summary: summary.slice(0, MAX_SUMMARY_LENGTH), notes: notes.slice(notes.findIndex(Boolean)) }
}
