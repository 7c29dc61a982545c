import { toText } from '../../values/casts.js'
import { arangoError, errorText } from '../../values/errors.js'
import type { Value } from '../../values/value.js'
import { type AqlFunction, type CallContext, defineFunctions, fn } from './define.js'
import { any, array, labelled, nullable, rest } from './params.js'

const DYNAMIC = { deterministic: false, readsData: true }

/** CALL and APPLY, which look a function up while the query runs. */
export function callingFunctions(findBuiltIn: (name: string) => AqlFunction | undefined): AqlFunction[] {
  function call(target: Value, args: Value[], context: CallContext): Value {
    const name = toText(target).toUpperCase()
    if (name === 'CALL' || name === 'APPLY') {
      throw arangoError('QUERY_DISALLOWED_DYNAMIC_CALL', errorText('QUERY_DISALLOWED_DYNAMIC_CALL', name))
    }
    const builtIn = findBuiltIn(name)
    if (builtIn) {
      checkArgumentCount(builtIn, args.length)
      return builtIn.call(context, args)
    }
    const userFunction = context.source.userFunction(name)
    if (!userFunction)
      throw arangoError('QUERY_FUNCTION_NOT_FOUND', errorText('QUERY_FUNCTION_NOT_FOUND', name))
    return userFunction.call(args, (code, message) => context.warn(code, message))
  }

  const name = labelled('name', any)
  return defineFunctions({
    APPLY: fn(
      [name, nullable(labelled('arguments', array))],
      (target, args, context) => call(target, args ?? [], context),
      DYNAMIC,
    ),
    CALL: fn([name, rest(any, 0)], call, DYNAMIC),
  })
}

export function checkArgumentCount(
  { name, signature, minArguments, maxArguments }: AqlFunction,
  count: number,
): void {
  if (count >= minArguments && count <= maxArguments) return
  const message = `invalid number of arguments for function '${name}(${signature})': got ${count}`
  throw arangoError('QUERY_FUNCTION_ARGUMENT_NUMBER_MISMATCH', message)
}
