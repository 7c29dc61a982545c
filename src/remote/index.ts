export type { RemoteBackend } from './backend.js'
export { connectRemote, type RemoteTarget } from './connect.js'
