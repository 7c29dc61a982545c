// The parts of the JSON of explain and profile that the text shows. A server may leave out any optional one.
import type { QueryWarning } from '../../../backend/queries.js'
import type { Value } from '../../../values/value.js'

export interface Variable {
  id: number
  name: string
}

export interface AstNode {
  type: string
  name?: string
  id?: number
  value?: Value
  quantifier?: string
  levels?: number
  booleanize?: boolean
  subNodes?: AstNode[]
}

export interface PlanIndex {
  name?: string
  type: string
  fields: string[]
  unique?: boolean
  sparse?: boolean
  selectivityEstimate?: number
}

interface Binding {
  outVariable: Variable
  inVariable?: Variable
  type?: string
}

export interface PlanNode {
  type: string
  id: number
  estimatedNrItems?: number
  collection?: string
  inVariable?: Variable
  outVariable?: Variable
  expression?: AstNode
  filter?: AstNode
  condition?: AstNode
  projections?: (string | string[] | { path: string[]; variable?: Variable })[]
  indexes?: PlanIndex[] | { base?: PlanIndex[] }
  /** Why indexes that look fit were not used. */
  unusedIndexes?: string[]
  pathFilters?: { part: string; position: number | null; variable: Variable; condition: AstNode }[]
  distinct?: boolean
  ascending?: boolean
  count?: boolean
  offset?: number
  limit?: number
  fullCount?: boolean
  elements?: { inVariable: Variable; ascending: boolean }[]
  strategy?: string
  groups?: Binding[]
  aggregates?: Binding[]
  collectOptions?: { method?: string }
  rangeVariable?: Variable
  preceding?: Value
  following?: Value
  inDocVariable?: Variable
  inKeyVariable?: Variable
  insertVariable?: Variable
  updateVariable?: Variable
  isReplace?: boolean
  modificationFlags?: Record<string, Value>
  vertexOutVariable?: Variable
  edgeOutVariable?: Variable
  pathOutVariable?: Variable
  vertexId?: string
  startInVariable?: Variable
  startVertexId?: string
  targetInVariable?: Variable
  targetVertexId?: string
  graph?: string | string[]
  edgeCollections?: string[]
  directions?: number[]
  defaultDirection?: number
  shortestPathType?: string
  options?: Record<string, Value>
}

export interface Plan {
  nodes: PlanNode[]
  rules: string[]
  collections?: { name: string }[]
}

export interface NodeFigures {
  id: number
  calls: number
  items: number
  filtered?: number
  runtime: number
}

/** The answer of explain, or the `extra` of a profiled query. */
export interface Report {
  plan?: Plan
  plans?: Plan[]
  cacheable?: boolean
  warnings?: QueryWarning[]
  stats?: Record<string, Value> & { nodes?: NodeFigures[] }
  profile?: Record<string, number>
}
