const NEVER_WOKEN = new Int32Array(new SharedArrayBuffer(4))

/** Puts this thread to sleep. */
export const blockFor = (milliseconds: number): unknown => Atomics.wait(NEVER_WOKEN, 0, 0, milliseconds)

/** Whole seconds since 1970. */
export const nowInSeconds = (): number => Math.floor(Date.now() / 1000)

/** ISO 8601 to the second. */
export const timestamp = (milliseconds: number): string =>
  new Date(milliseconds).toISOString().replace(/\.\d+/, '')

/** Node fires a timer with a longer delay at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1
