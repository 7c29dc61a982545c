import type { VNode } from 'preact'
import { listCollections } from '../../api/collections.js'
import { useDatabase } from '../../api/database.js'
import { attributeOf, looseValue, type Json, type JsonObject } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { TextField, type Bound } from '../../ui/fields.js'

/** What was typed for each bind parameter. */
export type Parameters = Record<string, string>

const isCollection = (name: string): boolean => name.startsWith('@')

function valueOf(name: string, parameters: Parameters): Json {
  const text = attributeOf(parameters, name) ?? ''
  return isCollection(name) ? text : looseValue(text)
}

export const bindVarsOf = (names: string[], parameters: Parameters): JsonObject =>
  Object.fromEntries(names.map((name) => [name, valueOf(name, parameters)]))

const typeOf = (value: Json): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value

export function ParameterForm({ names, value, onChange }: { names: string[] } & Bound<Parameters>): VNode {
  const db = useDatabase()
  const collections = useLoad(async () => (await listCollections(db)).map(({ name }) => name))
  return (
    <div class="parameters" role="group" aria-label="Bind parameters">
      {names.map((name) => (
        <TextField
          key={name}
          label={`@${name}`}
          isCode
          placeholder={isCollection(name) ? undefined : 'text or JSON'}
          hint={isCollection(name) ? 'collection' : typeOf(valueOf(name, value))}
          suggestions={isCollection(name) ? collections.data : undefined}
          value={attributeOf(value, name) ?? ''}
          onChange={(text) => onChange({ ...value, [name]: text })}
        />
      ))}
    </div>
  )
}
