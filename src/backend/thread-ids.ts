import { randomInt } from 'node:crypto'

/** Threads that share an engine are numbered from 0 to below this. */
export const MAX_THREADS = 256

let sequence = randomInt(2 ** 32)

/** An id for something that lives on one thread, such as a cursor. It is a decimal number, as drivers expect. */
export const newThreadBoundId = (thread: number): string => String(++sequence * MAX_THREADS + thread)

/** The thread that made the id, or undefined for text that cannot be such an id. */
export const threadOfId = (id: string): number | undefined =>
  /^\d{1,15}$/.test(id) ? Number(id) % MAX_THREADS : undefined
