import { readFileSync } from 'node:fs'
import { compileFunction, Script } from 'node:vm'
import { messageOf } from '../../values/errors.js'
import { decodeText } from '../paths.js'
import { ModuleSyntaxError } from './errors.js'
import { hasDynamicImport, IMPORT_META, isTypeScript, transpile } from './transpile.js'

type ModuleBody = (this: unknown, exports: unknown, require: unknown, module: unknown) => unknown

/** Takes the file's name, its folder, `import.meta` and then the values of the globals. */
export type CompiledModule = (...outerValues: unknown[]) => ModuleBody

export interface CompileOptions {
  globalNames: readonly string[]
  /** Lets the file await at its top level; its body then returns a promise. */
  mayAwait?: boolean
}

const BODY_PARAMETERS = ['exports', 'require', 'module']
const MODULE_SYNTAX = /^\s*(import|export)\b|\bimport\.meta\b|[;}]\s*(import|export)\s*[{*]/m

export const readSource = (file: string): string => decodeText(readFileSync(file))

/** Compiles in this realm and in sloppy mode, as services expect. It runs nothing of the file. */
export function compileModule(file: string, options: CompileOptions): CompiledModule {
  const source = readSource(file).replace(/^#!/, '//')
  if (!isTypeScript(file) && !file.endsWith('.mjs') && !hasDynamicImport(source)) {
    try {
      return compileCommonJs(source, file, options)
    } catch (error) {
      if (!MODULE_SYNTAX.test(source)) throw error
    }
  }
  const { code, sourceMapUrl } = transpile(source, file)
  return compileCommonJs(code, file, options, sourceMapUrl)
}

function compileCommonJs(
  code: string,
  file: string,
  { globalNames, mayAwait }: CompileOptions,
  sourceMapUrl?: string,
): CompiledModule {
  // The globals belong to an outer function, so that a file may declare `const console` for itself.
  const outer = ['__filename', '__dirname', IMPORT_META, ...globalNames]
  const wrap = (keyword: string): CompiledModule => {
    const head = `(function (${outer.join()}) { return ${keyword} (${BODY_PARAMETERS.join()}) {`
    const tail = sourceMapUrl ? `\n}})\n//# sourceMappingURL=${sourceMapUrl}` : '\n}})'
    const script = new Script(head + code + tail, { filename: file, columnOffset: -head.length })
    return script.runInThisContext() as CompiledModule
  }
  try {
    return wrap('function')
  } catch (error) {
    if (!/\bawait\b/.test(code)) throw syntaxErrorOf(code, file, error)
    let awaiting: CompiledModule
    try {
      awaiting = wrap('async function')
    } catch (remaining) {
      throw located(remaining, file)
    }
    if (mayAwait) return awaiting
    throw located(error, file, 'only the main file, a script or a test file can await at its top level')
  }
}

/** Without the wrapper, a bracket that is left open is reported as that. */
function syntaxErrorOf(code: string, file: string, wrappedError: unknown): ModuleSyntaxError {
  try {
    compileFunction(code, BODY_PARAMETERS, { filename: file })
    return located(wrappedError, file)
  } catch (error) {
    return located(error, file)
  }
}

/** Node starts the stack of a syntax error with `<file>:<line>`. */
function located(error: unknown, file: string, reason = messageOf(error)): ModuleSyntaxError {
  const line = /^.*:(\d+)\n/.exec((error as Error).stack ?? '')?.[1]
  return new ModuleSyntaxError(reason, file, Number(line ?? 1))
}
