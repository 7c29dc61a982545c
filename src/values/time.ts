const NEVER_WOKEN = new Int32Array(new SharedArrayBuffer(4))

/** Puts this thread to sleep. */
export const blockFor = (milliseconds: number): unknown => Atomics.wait(NEVER_WOKEN, 0, 0, milliseconds)

/** Whole seconds since 1970. */
export const nowInSeconds = (): number => Math.floor(Date.now() / 1000)
