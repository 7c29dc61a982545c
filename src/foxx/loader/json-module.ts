import { messageOf } from '../../values/errors.js'
import { lineOfJsonFault } from '../json-fault.js'
import { ModuleSyntaxError } from './errors.js'

export function parseJsonModule(text: string, file: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new ModuleSyntaxError(messageOf(error), file, lineOfJsonFault(text))
  }
}
