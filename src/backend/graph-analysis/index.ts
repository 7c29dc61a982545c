// What `@arangodb/general-graph` and the graph functions of AQL 2.x both compute.
export * from './distances.js'
export * from './examples.js'
export * from './measures.js'
export * from './neighbors.js'
export * from './paths.js'
export * from './view.js'
