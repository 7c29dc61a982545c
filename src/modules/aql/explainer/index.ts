import { readFileSync, writeFileSync } from 'node:fs'
import type { Queries, QueryRequest } from '../../../backend/queries.js'
import { parseJson } from '../../../values/json.js'
import type { ValueObject } from '../../../values/value.js'
import { queryRequestOf } from '../../arangodb/query-request.js'
import { expectText, optionsOf } from '../../arguments.js'
import type { ModuleContext } from '../../registry.js'
import { currentDatabase } from '../../scope.js'
import { packageOf, scriptOf, type DebugPackage } from './debug-package.js'
import type { Report } from './plan.js'
import { reportText } from './text.js'

/** Runs the query, and gives its plan with the figures of each node. */
export function profileOf(queries: Queries, request: QueryRequest): ValueObject {
  const cursor = queries.run({ ...request, options: { ...request.options, profile: 2, stream: false } })
  try {
    return cursor.extra()
  } finally {
    cursor.dispose()
  }
}

/** The exports of `@arangodb/aql/explainer`. With `shouldPrint` false, a function returns its text. */
export function createExplainer({ log }: ModuleContext): object {
  const reporting =
    (ask: (queries: Queries, request: QueryRequest) => ValueObject) =>
    (data: unknown, options?: unknown, shouldPrint: unknown = true): string | void => {
      const given = queryRequestOf(data)
      const request = { ...given, options: { ...given.options, ...optionsOf(options) } }
      const text = reportText(request.query, ask(currentDatabase().queries, request) as Report)
      return shouldPrint && options !== false ? log('info', text) : text
    }
  const debug = (...query: Parameters<typeof queryRequestOf>): DebugPackage =>
    packageOf(currentDatabase(), queryRequestOf(...query))
  return {
    explain: reporting((queries, request) => queries.explain(request)),
    profileQuery: reporting(profileOf),
    debug,
    debugDump(file: unknown, ...query: Parameters<typeof queryRequestOf>): void {
      writeFileSync(expectText(file, 'the file path'), JSON.stringify(debug(...query)))
    },
    inspectDump(file: unknown, outFile?: unknown): void {
      const text = scriptOf(
        parseJson(readFileSync(expectText(file, 'the file path'), 'utf8')) as unknown as DebugPackage,
      )
      if (outFile === undefined) log('info', text)
      else writeFileSync(expectText(outFile, 'the output path'), `${text}\n`)
    },
  }
}
