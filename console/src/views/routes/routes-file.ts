// The format of Object-Foxx's routes.json. Changes keep whatever the editor has no field for.
import { attributeOf, isObject, without, type JsonObject } from '../../lib/json.js'
import type { Endpoint, Parameter } from './endpoint.js'

export const PLACES = ['path', 'query', 'headers'] as const
export type Place = (typeof PLACES)[number]

export interface Route {
  method: string
  path: string
  aql: string | { key: string }
  single?: boolean | undefined
  conditions?: string | string[] | undefined
  condition?: string | string[] | undefined
  request?: Partial<Record<Place, Record<string, JsonObject>>> & { body?: JsonObject | undefined }
  info?: { summary?: string | undefined }
}

export interface RoutesFile {
  routes: Route[]
  config?: {
    AQL?: Record<string, string> | string[]
    conditions?: JsonObject
    servicePath?: string
    collections?: JsonObject
  }
}

interface Input {
  schema: JsonObject
  required?: boolean
  info?: string
}

export interface DeclaredParameter extends Input {
  place: Place
  name: string
}

export const STARTER_FILE: RoutesFile = {
  routes: [
    {
      method: 'get',
      path: '/hello/:name',
      aql: "RETURN { greeting: CONCAT('Hello, ', @path.name) }",
      single: true,
      info: { summary: 'Greet someone' },
    },
  ],
}

export const withRoute = (file: RoutesFile, index: number, changes: Partial<Route>): RoutesFile => ({
  ...file,
  routes: file.routes.with(index, { ...file.routes[index]!, ...changes }),
})

const namedQueries = ({ config }: RoutesFile): Record<string, string> =>
  Object.fromEntries(Object.entries(config?.AQL ?? {}))

/** The key in `config.AQL`, if that is where the route's query is. */
export function queryKeyOf(file: RoutesFile, { aql }: Route): string | undefined {
  if (typeof aql !== 'string') return aql.key
  return Object.hasOwn(namedQueries(file), aql) ? aql : undefined
}

export function queryOf(file: RoutesFile, route: Route): string {
  const key = queryKeyOf(file, route)
  return key === undefined ? (route.aql as string) : (attributeOf(namedQueries(file), key) ?? '')
}

export function withQuery(file: RoutesFile, index: number, query: string): RoutesFile {
  const key = queryKeyOf(file, file.routes[index]!)
  if (key === undefined) return withRoute(file, index, { aql: query })
  return { ...file, config: { ...file.config, AQL: { ...namedQueries(file), [key]: query } } }
}

/** An input is written as a schema, or as an object that holds one. */
const inputOf = (given: JsonObject): Input =>
  isObject(given.schema) ? { ...given, schema: given.schema } : { schema: given }

export const parametersOf = ({ request = {} }: Route): DeclaredParameter[] =>
  PLACES.flatMap((place) =>
    Object.entries(request[place] ?? {}).map(([name, given]) => ({ place, name, ...inputOf(given) })),
  )

export function requestWith({ request = {} }: Route, parameters: DeclaredParameter[]): Route['request'] {
  const places = PLACES.flatMap((place) => {
    const entries = parameters
      .filter((parameter) => parameter.place === place && parameter.name !== '')
      .map(({ name, schema, required, info }) => [
        name,
        required || info ? { schema, required, info } : schema,
      ])
    return entries.length > 0 ? [[place, Object.fromEntries(entries)] as const] : []
  })
  return { ...without(request, ...PLACES), ...Object.fromEntries(places) }
}

/** Its parameters are those that are declared, those in the path, and those that the query reads. */
export function endpointOf(file: RoutesFile, route: Route): Endpoint {
  const path = `/${file.config?.servicePath ?? ''}/${route.path}`.replace(/\/+/g, '/')
  const placeName = (place: string): string => ({ headers: 'header', parameters: 'query' })[place] ?? place
  const all: Parameter[] = [
    ...parametersOf(route).map(({ place, info, ...rest }) => ({
      in: placeName(place),
      description: info,
      ...rest,
    })),
    ...Array.from(path.matchAll(/\/:(\w+)/g), ([, name = '']) => ({ in: 'path', name })),
    ...Array.from(
      queryOf(file, route).matchAll(/@(query|parameters|headers)\.(\w+)/g),
      ([, place = '', name = '']) => ({
        in: placeName(place),
        name,
      }),
    ),
  ]
  const parameters = all.filter(
    (one, index) => all.findIndex((other) => other.in === one.in && other.name === one.name) === index,
  )
  const { body } = route.request ?? {}
  return { method: route.method, path, parameters, bodySchema: body && inputOf(body).schema }
}

/** The collection that `@@name` stands for in a service. */
export const collectionAt = (mount: string, name: string): string =>
  `${mount.slice(1).replace(/\W/g, '_')}_${name}`
