import type { UserFunctionInfo, UserFunctions } from '../backend/user-functions.js'
import { path, type Api } from './http/api.js'

export const userFunctionsOf = (api: Api): UserFunctions => ({
  list: (namespace) =>
    api.call<{ result: UserFunctionInfo[] }>('GET', '/_api/aqlfunction', { query: { namespace } }).result,
  register: (name, code, isDeterministic) =>
    api.call('POST', '/_api/aqlfunction', { body: { name, code, isDeterministic } }),
  unregister: (name) => void api.call('DELETE', path`/_api/aqlfunction/${name}`),
  unregisterGroup: (namespace) =>
    api.call<{ deletedCount: number }>('DELETE', path`/_api/aqlfunction/${namespace}`, {
      query: { group: true },
    }).deletedCount,
})
