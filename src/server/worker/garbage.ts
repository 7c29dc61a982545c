const DELAY_MS = 1000

let timer: NodeJS.Timeout | undefined

/**
 * Frees the code of replaced services. Left alone, V8 keeps their scripts in its compilation cache, counts
 * them as live, and so raises the heap's limit with each upgrade. A collection that the inspector asks for
 * empties that cache and gives the pages back. One serves all upgrades within a second.
 */
export function collectGarbageSoon(): void {
  timer ??= setTimeout(() => void collectGarbage().finally(() => (timer = undefined)), DELAY_MS).unref()
}

async function collectGarbage(): Promise<void> {
  if (!process.features.inspector) return
  const { Session } = await import('node:inspector/promises')
  const session = new Session()
  session.connect()
  try {
    await session.post('HeapProfiler.collectGarbage')
  } finally {
    session.disconnect()
  }
}
