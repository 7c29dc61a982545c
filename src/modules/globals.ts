import { createAql } from './arangodb/aql.js'
import { createPrint } from './console.js'
import type { ModuleContext } from './registry.js'

/** What ArangoDB adds to JavaScript's global names. */
export const createGlobals = (modules: ModuleContext): Record<string, unknown> => ({
  console: modules.require('console'),
  print: createPrint(modules.log),
  aql: createAql(),
  aqlQuery: createAql(),
})
