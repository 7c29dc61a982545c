import { EXPANDERS, FILTERS, VISITORS } from './callbacks.js'
import { collectionDatasourceFactory, generalGraphDatasourceFactory } from './datasource.js'
import { Traverser } from './traverser.js'

const CONSTANTS = {
  UNIQUE_NONE: 'none',
  UNIQUE_PATH: 'path',
  UNIQUE_GLOBAL: 'global',
  DEPTH_FIRST: 'depthfirst',
  BREADTH_FIRST: 'breadthfirst',
  PRE_ORDER: 'preorder',
  POST_ORDER: 'postorder',
  PRE_ORDER_EXPANDER: 'preorder-expander',
  FORWARD: 'forward',
  BACKWARD: 'backward',
  EXCLUDE: 'exclude',
  PRUNE: 'prune',
}

/** The exports of `@arangodb/graph/traversal`, which ArangoDB had until 3.11. */
export const createTraversal = (): object => ({
  Traverser: Object.assign(class extends Traverser {}, CONSTANTS),
  collectionDatasourceFactory,
  generalGraphDatasourceFactory,
  ...EXPANDERS,
  ...FILTERS,
  ...VISITORS,
})
