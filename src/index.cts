// The CommonJS entry. Early releases of Node 20 cannot require an ES module, so it imports one instead.
import type { OpenOptions, Reynard } from './index.js' with { 'resolution-mode': 'import' }

async function open(options?: OpenOptions): Promise<Reynard> {
  return (await import('./index.js')).open(options)
}

export = { open }
