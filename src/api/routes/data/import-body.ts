import { ArangoError, arangoError } from '../../../values/errors.js'
import { parseExactJson } from '../../../values/json.js'
import { isObject } from '../../../values/value.js'

export type ImportedDocument = Record<string, unknown>

/** One line or array element of the body, counted from 1. */
export interface ImportEntry {
  position: number
  content: ImportedDocument | ArangoError
}

interface ImportBody {
  entries: ImportEntry[]
  emptyLines: number
}

const asDocument = (value: unknown): ImportedDocument | ArangoError =>
  isObject(value) ? value : arangoError('ARANGO_DOCUMENT_TYPE_INVALID', 'a document must be a JSON object')

function readLines(
  lines: string[],
  skip: number,
  convert: (value: unknown) => ImportEntry['content'],
): ImportBody {
  const body: ImportBody = { entries: [], emptyLines: 0 }
  for (let at = skip; at < lines.length; at++) {
    if (lines[at]!.trim() === '') {
      body.emptyLines++
      continue
    }
    try {
      body.entries.push({ position: at + 1, content: convert(parseExactJson(lines[at]!)) })
    } catch (error) {
      if (!(error instanceof ArangoError)) throw error
      body.entries.push({ position: at + 1, content: error })
    }
  }
  return body
}

function readArray(text: string): ImportBody {
  const values = parseExactJson(text)
  if (!Array.isArray(values)) throw arangoError('HTTP_BAD_PARAMETER', 'the request body must be a JSON array')
  return {
    entries: values.map((value, at) => ({ position: at + 1, content: asDocument(value) })),
    emptyLines: 0,
  }
}

function columnsOf(header: string): string[] {
  const columns = header.trimStart().startsWith('[') ? parseExactJson(header) : undefined
  if (Array.isArray(columns) && columns.every((name) => typeof name === 'string')) return columns
  throw arangoError(
    'HTTP_BAD_PARAMETER',
    "without 'type', the first line must be a JSON array of attribute names",
  )
}

function readTable(lines: string[], allowsOtherLengths: boolean): ImportBody {
  const columns = columnsOf(lines[0] ?? '')
  return readLines(lines, 1, (row) => {
    if (!Array.isArray(row)) return arangoError('BAD_PARAMETER', 'a row must be a JSON array')
    if (row.length !== columns.length && !allowsOtherLengths) {
      return arangoError('BAD_PARAMETER', `the row has ${row.length} values for ${columns.length} attributes`)
    }
    const cells = columns.map((name, at): [string, unknown] => [name, row[at]])
    return Object.fromEntries(cells.filter(([, value]) => value != null))
  })
}

/** Reads the body of `POST /_api/import` in the format that `type` names. */
export function readImportBody(text: string, type: string, ignoreMissing: boolean): ImportBody {
  const isArray = type === 'auto' ? text.trimStart().startsWith('[') : type === 'array' || type === 'list'
  if (isArray) return readArray(text)
  const lines = text.split('\n')
  if (lines.at(-1) === '') lines.pop()
  if (type === 'auto' || type === 'documents') return readLines(lines, 0, asDocument)
  if (type === '') return readTable(lines, ignoreMissing)
  throw arangoError(
    'BAD_PARAMETER',
    "the parameter 'type' must be 'documents', 'array', 'list', 'auto' or empty",
  )
}
