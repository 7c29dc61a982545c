export type { RemoteBackend } from './backend.js'
export { connectRemote } from './connect.js'
export { obstaclesToArangodb4, type Obstacle } from './arangodb4/rewrite.js'
export {
  DEFAULT_TIMEOUT_SECONDS as DEFAULT_ARANGODB_TIMEOUT,
  type ArangodbOptions,
} from './beside/address.js'
export { checkArangodb, createArangodbShare, openArangodb, type ArangodbShare } from './beside/index.js'
export { path, type Api } from './http/api.js'
