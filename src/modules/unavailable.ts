import { notImplemented } from '../values/errors.js'
import type { ModuleFactory } from './registry.js'

/** A module that can be required, so that the rest of a service works, but whose functions all throw. */
export const unavailableModule =
  (feature: string, functionNames: readonly string[]): ModuleFactory =>
  () => {
    const refuse = (): never => {
      throw notImplemented(feature)
    }
    return Object.fromEntries(functionNames.map((name) => [name, refuse]))
  }
