import type { AnyNode, CallExpression } from 'acorn'
import { ArangoDatabase } from '../../modules/arangodb/db.js'
import { canonicalModuleName, createModules } from '../../modules/index.js'
import { UNAVAILABLE } from '../../modules/unavailable.js'
import type { Finding, Target } from './finding.js'
import { requiredBy } from './requires.js'
import { lineOf, nameOf, propertyOf, textOf, type Source } from './source.js'

const REMOVED = 'was removed in ArangoDB 3.0'

/** Methods whose names are telling enough, whatever they are called on. */
const LACKING_METHODS: Record<Target, Record<string, string>> = {
  reynard: { _createView: 'needs ArangoSearch, which Reynard lacks' },
  arangodb4: {
    fulltext: 'needs a fulltext index, which ArangoDB 4 lacks',
    ensureFulltextIndex: 'makes a fulltext index, which ArangoDB 4 lacks',
    _createView: 'is not built; create the view on the ArangoDB server',
  },
}

const NEVER_AVAILABLE: Record<string, string> = {
  _engineStats: "reads ArangoDB's storage engine, which Reynard does not have",
  defineHttp: 'is not built; use a Foxx router',
  ensureCapConstraint: `${REMOVED}; a TTL index can bound a collection`,
  byExampleHash: `${REMOVED}; use byExample()`,
  byExampleSkiplist: `${REMOVED}; use byExample()`,
  byConditionSkiplist: `${REMOVED}; use AQL`,
}

const LACKING_INDEXES: Record<Target, { types: string[]; where: string }> = {
  reynard: { types: ['inverted', 'vector', 'cap'], where: 'Reynard' },
  arangodb4: { types: ['fulltext', 'cap'], where: 'ArangoDB 4' },
}

const builtIns = createModules()
const ARANGODB = builtIns.require('@arangodb') as { errors: object }

/** The name of the built-in module that the expression stands for, if it does. */
function moduleOf(source: Source, node: AnyNode): string | undefined {
  const name = textOf(requiredBy(source.valueOf(node)))
  return name !== undefined && builtIns.has(name) ? canonicalModuleName(name) : undefined
}

function faultOfExport(module: string, name: string, target: Target): string | undefined {
  if (target === 'arangodb4' && module === '@arangodb/aql/functions' && name === 'register') {
    return 'ArangoDB 4 has no user-defined AQL functions'
  }
  if (UNAVAILABLE.has(module) || name in (builtIns.require(module) as object)) return undefined
  return `the module '${module}' has no '${name}' in Reynard`
}

function faultOfCall(
  source: Source,
  { callee, arguments: args }: CallExpression,
  target: Target,
): string | undefined {
  const name = nameOf(callee)
  if (callee.type !== 'MemberExpression' || name === undefined) return undefined
  const lacking = { ...NEVER_AVAILABLE, ...LACKING_METHODS[target] }
  if (Object.hasOwn(lacking, name)) return `${name}() ${lacking[name]}`
  if (name === 'ensureIndex' && args[0]) {
    const type = textOf(propertyOf(source.valueOf(args[0]), 'type')) ?? ''
    const { types, where } = LACKING_INDEXES[target]
    return types.includes(type) ? `${where} has no index of type '${type}'` : undefined
  }
  if (nameOf(callee.object) === 'db' && name.startsWith('_') && !(name in ArangoDatabase.prototype)) {
    return `db.${name}() does not exist in Reynard`
  }
  const module = moduleOf(source, callee.object)
  return module && faultOfExport(module, name, target)
}

/** In `const { a, b } = require('module')`, the names that are used later on. */
function faultsOfPattern(source: Source, node: AnyNode, target: Target): string[] {
  if (node.type !== 'VariableDeclarator' || node.id.type !== 'ObjectPattern' || !node.init) return []
  const module = moduleOf(source, node.init)
  if (module === undefined) return []
  return node.id.properties.flatMap((property) => {
    if (property.type !== 'Property' || property.computed) return []
    const local = nameOf(property.value)
    const isUsed = source.visits.some(
      (visit) =>
        visit.node.type === 'Identifier' && visit.node.name === local && visit.node !== property.value,
    )
    return (isUsed && faultOfExport(module, nameOf(property.key) ?? '', target)) || []
  })
}

/** Old services name errors that ArangoDB has since dropped. Reading the `code` of one throws. */
function faultsOfErrorName(node: AnyNode): string[] {
  if (node.type !== 'MemberExpression' || node.object.type !== 'MemberExpression') return []
  const name = nameOf(node.object) ?? ''
  const isMissing =
    nameOf(node.object.object) === 'errors' && name.startsWith('ERROR_') && !(name in ARANGODB.errors)
  return isMissing && !node.optional ? [`there is no error ${name} in Reynard`] : []
}

export const checkApis = (source: Source, target: Target): Finding[] =>
  source.visits.flatMap(({ node }) => {
    const faults =
      node.type === 'CallExpression'
        ? [faultOfCall(source, node, target) ?? []].flat()
        : [...faultsOfPattern(source, node, target), ...faultsOfErrorName(node)]
    return faults.map((message) => ({ kind: 'api', line: lineOf(node), message }))
  })
