import type { ModuleTable } from '../../modules/index.js'
import { unavailableModule } from '../../modules/unavailable.js'
import { path, type Api } from '../../remote/index.js'
import { isObject } from '../../values/value.js'

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const

function parsed(text: string, status: number): unknown {
  try {
    return text === '' ? { error: status >= 400, code: status } : JSON.parse(text)
  } catch {
    return text
  }
}

/** arangosh's `arango`: `arango.POST(path, body, headers)` gives the answer's body, and `POST_RAW` all of the answer. */
export function createArango(api: (database?: string) => Api, endpoint: string): object {
  const functions = METHODS.flatMap((method) => {
    const raw = (
      target: string,
      ...rest: unknown[]
    ): { code: number; headers: object; body: string; parsedBody: unknown } => {
      const [body, headers] = method === 'GET' || method === 'HEAD' ? [undefined, ...rest] : rest
      const [, database, route = ''] = /^(?:\/_db\/([^/?]+))?(.*)$/s.exec(target) ?? []
      const reply = api(database && decodeURIComponent(database)).send(
        method,
        encodeURI(route).replaceAll('%25', '%'),
        {
          ...(typeof body === 'string' ? { text: body } : { body }),
          headers: Object.fromEntries(
            Object.entries(isObject(headers) ? headers : {}).map(([name, value]) => [
              name.toLowerCase(),
              String(value),
            ]),
          ),
        },
      )
      return {
        code: reply.status,
        headers: reply.headers,
        body: reply.text,
        parsedBody: parsed(reply.text, reply.status),
      }
    }
    return [
      [`${method}_RAW`, raw],
      [method, (target: string, ...rest: unknown[]) => raw(target, ...rest).parsedBody],
    ] as const
  })
  return {
    ...Object.fromEntries<unknown>(functions),
    getEndpoint: () => endpoint,
    getDatabaseName: () => api().database,
  }
}

/** The modules that act inside the server, as a client has them. */
export function remoteModules(api: () => Api): ModuleTable {
  const idOf = (task: unknown): string => String(isObject(task) ? task.id : task)
  return {
    '@arangodb/tasks': () => ({
      register({ command, ...task }: { id?: string; command?: unknown }): unknown {
        const body = {
          ...task,
          command: typeof command === 'function' ? `(${String(command)})(params)` : command,
        }
        return task.id === undefined
          ? api().call('POST', '/_api/tasks', { body })
          : api().call('PUT', path`/_api/tasks/${task.id}`, { body })
      },
      unregister: (task: unknown) => void api().call('DELETE', path`/_api/tasks/${idOf(task)}`),
      get: (task?: unknown) =>
        api().call('GET', task === undefined ? '/_api/tasks' : path`/_api/tasks/${idOf(task)}`),
    }),
    '@arangodb/foxx/manager': unavailableModule(
      'the Foxx manager in the shell; use reynard install and its like',
      ['install', 'upgrade', 'replace', 'uninstall', 'list'],
    ),
  }
}
