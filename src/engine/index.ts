import type { Backend } from '../backend/backend.js'
import { Engine, type ThreadOptions } from './engine.js'
import type { EngineShare } from './share.js'

export {
  createEngineShare,
  holdsExclusiveLock,
  releaseThread,
  writeCollisions,
  type EngineShare,
} from './share.js'

/** The superuser's backend on this thread. Each thread that shares an engine has a number of its own. */
export const openEngine = (share: EngineShare, thread: number, options: ThreadOptions = {}): Backend =>
  new Engine(share, thread, options).superuser
