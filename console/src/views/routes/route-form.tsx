import type { VNode } from 'preact'
import { AqlEditor } from '../../editor/aql-editor.js'
import { bindNamesOf } from '../../editor/aql-text.js'
import type { JsonObject } from '../../lib/json.js'
import { Button } from '../../ui/button.js'
import { CheckField, SelectField, TextField } from '../../ui/fields.js'
import { Notice } from '../../ui/states.js'
import { takesBody } from './endpoint.js'
import { ObjectField } from './object-field.js'
import { ParameterRows } from './parameter-rows.js'
import {
  collectionAt,
  endpointOf,
  parametersOf,
  queryKeyOf,
  queryOf,
  requestWith,
  withQuery,
  withRoute,
  type Route,
  type RoutesFile,
} from './routes-file.js'

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'ALL']

interface RouteFormProps {
  mount: string
  file: RoutesFile
  index: number
  onChange(this: void, file: RoutesFile): void
  onFault(this: void, fault: string | undefined): void
}

export function RouteForm({ mount, file, index, onChange, onFault }: RouteFormProps): VNode {
  const route = file.routes[index]!
  const { collections = {}, conditions = {} } = file.config ?? {}
  const query = queryOf(file, route)
  const queryKey = queryKeyOf(file, route)
  const change = (changes: Partial<Route>): void => onChange(withRoute(file, index, changes))

  const parameters = [
    ...['path', 'query', 'headers', 'body'],
    ...endpointOf(file, route).parameters.flatMap(({ in: place, name }) =>
      place === 'header' ? [] : `${place}.${name}`,
    ),
    ...Object.keys(collections).map((name) => `@${name}`),
  ].map((name) => `@${name}`)
  const undeclared = bindNamesOf(query)
    .find((name) => name.startsWith('@') && !Object.hasOwn(collections, name.slice(1)))
    ?.slice(1)
  const declare = (name: string, definition: JsonObject): void =>
    onChange({ ...file, config: { ...file.config, collections: { ...collections, [name]: definition } } })

  const applied = [route.conditions ?? [], route.condition ?? []].flat()
  const apply = (name: string, isOn: boolean): void =>
    change({
      condition: undefined,
      conditions: isOn ? [...applied, name] : applied.filter((other) => other !== name),
    })

  return (
    <>
      <div class="field-row">
        <SelectField
          label="Method"
          options={METHODS}
          value={route.method.toUpperCase()}
          onChange={(method) => change({ method: method.toLowerCase() })}
        />
        <TextField
          label="Path"
          isCode
          placeholder="/notes/:key"
          value={route.path}
          onChange={(path) => change({ path })}
        />
        <TextField
          label="Summary"
          value={route.info?.summary ?? ''}
          onChange={(summary) => change({ info: { ...route.info, summary: summary || undefined } })}
        />
      </div>
      <div class="field">
        <span class="label">
          {queryKey === undefined ? 'Query' : `Query “${queryKey}”, which other routes may share`}
        </span>
        <AqlEditor
          placeholder="FOR note IN @@notes FILTER note.author == @query.author RETURN note"
          bindings={{ parameters, collectionOf: (name) => collectionAt(mount, name) }}
          value={query}
          onChange={(text) => onChange(withQuery(file, index, text))}
        />
        <span class="hint">
          It reads the request as <code>@path</code>, <code>@query</code>, <code>@headers</code> and{' '}
          <code>@body</code>. <code>@@name</code> is a collection of the service.
        </span>
      </div>
      {undeclared !== undefined && (
        <Notice
          tone="info"
          actions={
            <>
              <Button onClick={() => declare(undeclared, {})}>For documents</Button>
              <Button onClick={() => declare(undeclared, { type: 'edge' })}>For edges</Button>
            </>
          }
        >
          Create the collection <code>{undeclared}</code> when you save?
        </Notice>
      )}
      <CheckField
        label="Answer with the first row"
        hint="Without a row, the answer is 404."
        value={route.single ?? false}
        onChange={(single) => change({ single: single || undefined })}
      />
      {Object.keys(conditions).map((name) => (
        <CheckField
          key={name}
          label={`Only if the condition “${name}” holds`}
          value={applied.includes(name)}
          onChange={(isOn) => apply(name, isOn)}
        />
      ))}
      <ParameterRows
        initial={parametersOf(route)}
        onChange={(declared) => change({ request: requestWith(route, declared) })}
      />
      {(takesBody(route.method) || route.request?.body) && (
        <ObjectField
          label="The body’s schema"
          hint="A JSON Schema. A body that does not fit is refused."
          placeholder='{ "type": "object", "required": ["text"] }'
          initial={route.request?.body}
          onChange={(body) => change({ request: { ...route.request, body } })}
          onFault={onFault}
        />
      )}
    </>
  )
}
