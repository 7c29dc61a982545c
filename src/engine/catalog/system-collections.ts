import { DOCUMENT_COLLECTION } from '../../backend/collection.js'
import type { ValueObject } from '../../values/value.js'
import { readIndexDefinition } from '../indexes/definition.js'
import { newProperties } from './properties.js'
import type { SchemaEditor } from './schema-editor.js'

type IndexesByCollection = Record<string, ValueObject[]>

const IN_EVERY_DATABASE: IndexesByCollection = {
  _graphs: [],
  _analyzers: [],
  _aqlfunctions: [],
  _queues: [],
  _jobs: [
    { type: 'skiplist', fields: ['queue', 'status', 'delayUntil'] },
    { type: 'skiplist', fields: ['status', 'queue', 'delayUntil'] },
  ],
  _apps: [{ type: 'hash', fields: ['mount'], unique: true, sparse: true }],
  _appbundles: [],
  _frontend: [],
}

const IN_SYSTEM_DATABASE: IndexesByCollection = {
  _users: [{ type: 'hash', fields: ['user'], unique: true, sparse: true }],
  _statisticsRaw: [],
  ...IN_EVERY_DATABASE,
}

export function addSystemCollections(editor: SchemaEditor, isSystemDatabase: boolean): void {
  for (const [name, indexes] of Object.entries(isSystemDatabase ? IN_SYSTEM_DATABASE : IN_EVERY_DATABASE)) {
    const collection = editor.addCollection(name, DOCUMENT_COLLECTION, newProperties({}))
    for (const index of indexes) editor.ensureIndex(collection, readIndexDefinition(index))
  }
}
