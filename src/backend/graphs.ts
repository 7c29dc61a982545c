import type { ValueObject } from '../values/value.js'

export interface EdgeDefinition extends ValueObject {
  collection: string
  from: string[]
  to: string[]
}

export interface GraphInfo extends ValueObject {
  name: string
  edgeDefinitions: EdgeDefinition[]
  orphanCollections: string[]
}

export interface Graphs {
  list(): GraphInfo[]
  find(name: string): GraphInfo | undefined
}
