export type MaybePromise<T> = T | Promise<T>

/** Work that yields whatever may be a promise, and is given back its value. */
export type Steps<T> = Generator<unknown, T, unknown>

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function'

/**
 * Like an async function that stays synchronous until it meets a promise. The Foxx manager has to be
 * synchronous for old callers, yet must wait for a script that is not.
 */
export function runSteps<T>(steps: Steps<T>, step = steps.next()): MaybePromise<T> {
  while (!step.done) {
    if (isThenable(step.value)) {
      return Promise.resolve(step.value).then(
        (value) => runSteps(steps, steps.next(value)),
        (error: unknown) => runSteps(steps, steps.throw(error)),
      )
    }
    step = steps.next(step.value)
  }
  return step.value
}

/** Calls `next` at once, unless there is a promise to wait for. */
export const andThen = <T, U>(value: MaybePromise<T>, next: (value: T) => U): MaybePromise<U> =>
  value instanceof Promise ? value.then(next) : next(value)
