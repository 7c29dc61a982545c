import { badParameter } from '../../modules/arguments.js'
import { UNLIMITED, type JobChanges, type JobType } from './job.js'

export interface PushOptions extends Pick<JobType, 'backOff' | 'maxFailures'> {
  success?: unknown
  failure?: unknown
  delayUntil?: unknown
  repeatTimes?: unknown
  repeatUntil?: unknown
  repeatDelay?: unknown
  /** Queues a job of a type that no service has registered yet. */
  allowUnknown?: boolean
}

/** A count, a duration or a time. */
export function numberOption(value: unknown, name: string): number | undefined {
  if (value === undefined || value === null) return undefined
  const number = Number(value)
  if (Number.isNaN(number)) throw badParameter(`${name} must be a number`)
  return number < 0 || number === Infinity ? UNLIMITED : number
}

/** The source of a function as an expression. That of a method such as `success() {}` is not one. */
function sourceOf(callback: unknown, name: string): string | undefined {
  if (callback === undefined || callback === null) return undefined
  if (typeof callback === 'string') return callback
  if (typeof callback !== 'function') throw badParameter(`${name} must be a function`)
  const source = callback.toString()
  const isMethod = /^(async\s+)?(?!function\b|async\b)[\w$]+\s*\(/.test(source)
  return isMethod ? `Object.values({ ${source} })[0]` : source
}

/** The attributes of a job that its options and its type decide. */
export function jobSettings(type: JobType, options: PushOptions): JobChanges {
  const backOff = options.backOff ?? type.backOff
  const delayUntil = options.delayUntil === Infinity ? Number.MAX_SAFE_INTEGER : options.delayUntil
  const settings: JobChanges = {
    delayUntil: numberOption(delayUntil, 'delayUntil'),
    maxFailures: numberOption(options.maxFailures ?? type.maxFailures, 'maxFailures'),
    backOff: typeof backOff === 'function' ? sourceOf(backOff, 'backOff') : numberOption(backOff, 'backOff'),
    repeatTimes: numberOption(options.repeatTimes, 'repeatTimes'),
    repeatUntil: numberOption(options.repeatUntil, 'repeatUntil'),
    repeatDelay: numberOption(options.repeatDelay, 'repeatDelay'),
    onSuccess: sourceOf(options.success, 'success'),
    onFailure: sourceOf(options.failure, 'failure'),
  }
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined))
}
