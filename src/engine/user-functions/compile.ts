import { compileFunction } from 'node:vm'
import type { UserFunction } from '../../aql/data-source.js'
import type { UserFunctionInfo } from '../../backend/user-functions.js'
import { arangoError, messageOf } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import type { Value } from '../../values/value.js'

/** What `require` means inside a user function. */
export type RequireModule = (id: string) => unknown

/** What the code of a user function runs in. */
export interface Environment {
  readonly require: RequireModule
  run<T>(this: void, call: () => T): T
}

type Warn = Parameters<UserFunction['call']>[1]
type Body = (...args: unknown[]) => unknown

/** Evaluates the code, which must give a function. It runs in sloppy mode unless it asks for strict. */
export function evaluateCode(
  { name, code }: UserFunctionInfo,
  { require, run }: Environment,
  warn: Warn,
): Body {
  let body: unknown
  try {
    const evaluate = compileFunction(`return (${code.replace(/;\s*$/, '')}\n)`, ['require', 'AQL_WARNING'], {
      filename: name,
    }) as Body
    body = run(() =>
      evaluate(require, (errorNum: unknown, message: unknown) => warn(Number(errorNum), String(message))),
    )
  } catch (cause) {
    throw arangoError(
      'QUERY_FUNCTION_INVALID_CODE',
      `invalid code for function '${name}': ${messageOf(cause)}`,
      { cause },
    )
  }
  if (typeof body === 'function') return body as Body
  throw arangoError('QUERY_FUNCTION_INVALID_CODE', `the code of '${name}' must evaluate to a function`)
}

/** A stored function as queries call it. Its code is evaluated at the first call. */
export class CompiledFunction implements UserFunction {
  readonly isDeterministic: boolean
  #body: Body | undefined
  #warnings: [number, string][] = []

  constructor(
    readonly info: UserFunctionInfo,
    private readonly environment: Environment,
  ) {
    this.isDeterministic = info.isDeterministic
  }

  call(args: Value[], warn: Warn, shared?: Value[]): Value {
    const { name } = this.info
    const body = (this.#body ??= evaluateCode(this.info, this.environment, (code, message) =>
      this.#warnings.push([code, message]),
    ))
    let result: Value
    try {
      // Arguments may be documents that the engine shares, and user code may change what it is given.
      const copies = args.map((argument) => (argument === shared ? argument : toValue(argument)))
      result = toValue(this.environment.run(() => body.apply({ name }, copies)) ?? null)
    } catch (cause) {
      this.#warnings = []
      throw arangoError('QUERY_FUNCTION_RUNTIME_ERROR', `in function '${name}()': ${messageOf(cause)}`, {
        cause,
      })
    }
    // Under `failOnWarning` a warning throws, and user code must not be able to catch that.
    for (const [code, message] of this.#warnings.splice(0)) warn(code, message)
    return result
  }
}
