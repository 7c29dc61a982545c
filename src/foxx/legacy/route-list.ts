import { operationsOf, type Operation } from '../api-docs/operations.js'
import type { Service } from '../service/service.js'

/** What `routes(mount)` of the 2.x Foxx manager gives: a started service's routes, for documentation tools. */
export function routeListOf({ router, manifest, mount }: Service): object {
  const models: Record<string, object> = {}

  function parametersOf({ parameters, body }: Operation, nickname: string): object[] {
    const simple = parameters.map(({ in: paramType, schema, ...rest }) => ({
      ...rest,
      paramType,
      dataType: typeof schema.type === 'string' ? schema.type : 'string',
    }))
    if (!body?.schema) return simple
    const { description, required } = body
    models[nickname] = body.schema
    return [...simple, { name: 'body', paramType: 'body', dataType: nickname, description, required }]
  }

  const routes = router.routes.flatMap(operationsOf).map((operation) => {
    const { path, method, common } = operation
    const nickname = method + path.replace(/\W+/g, '_').replace(/_$/, '')
    const parameters = parametersOf(operation, nickname)
    return {
      url: { match: path.replace(/\{(.+?)\}/g, ':$1'), methods: [method] },
      docs: { nickname, summary: common.summary, notes: common.description, parameters },
    }
  })
  return { appContext: { app: { _manifest: manifest, _mount: mount } }, routes, models }
}
