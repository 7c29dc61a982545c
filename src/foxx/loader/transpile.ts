import type jsTokens from 'js-tokens'
import { basename } from 'node:path'
import type * as Sucrase from 'sucrase'
import { requireBundled } from '../../modules/bundled.js'
import { messageOf } from '../../values/errors.js'
import { ModuleSyntaxError } from './errors.js'

/** Stands in for `import.meta`, which only a real ES module may write. The two are equally long. */
export const IMPORT_META = '$importMeta'

export const isTypeScript = (file: string): boolean => /\.[cm]?ts$/.test(file)

const ES_MODULE_MARK = 'Object.defineProperty(exports, "__esModule", {value: true});'
const EXPORTED_FUNCTION = /^export\s+(default\s+)?(?:async\s+)?function[\s*]+([\w$]+)/gm
const NAMESPACE = /^(export\s+)?namespace\s+[\w.]+\s*\{/m

/**
 * Turns TypeScript or an ES module into CommonJS, since Node can never unload an ES module. Every
 * statement stays on its line, so stack traces need no source map; the one given is for debuggers.
 */
export function transpile(source: string, file: string): { code: string; sourceMapUrl?: string } {
  const { code: transformed, sourceMap } = transform(source, file)
  const code = hoistExportedFunctions(reexportDefaults(transformed), source)
  const result = { code: /\bimport\s*\.\s*meta\b/.test(code) ? replaceModuleOnlyNames(code) : code }
  if (file.includes('node_modules')) return result
  const map = JSON.stringify({ ...sourceMap, sources: [basename(file)], sourcesContent: [source] })
  return { ...result, sourceMapUrl: `data:application/json;base64,${Buffer.from(map).toString('base64')}` }
}

function transform(source: string, file: string): Sucrase.TransformResult {
  // The compiler would drop a namespace without a word.
  const namespace = isTypeScript(file) ? NAMESPACE.exec(source) : null
  if (namespace) {
    const line = source.slice(0, namespace.index).split('\n').length
    throw new ModuleSyntaxError('a TypeScript namespace needs a build step; use a module instead', file, line)
  }
  try {
    return (requireBundled('sucrase') as typeof Sucrase).transform(source, {
      transforms: isTypeScript(file) ? ['typescript', 'imports'] : ['imports'],
      disableESTransforms: true,
      filePath: file,
      sourceMapOptions: { compiledFilename: basename(file) },
    })
  } catch (error) {
    const reason = messageOf(error).replace(`Error transforming ${file}: `, '')
    throw new ModuleSyntaxError(reason, file, (error as { loc?: { line: number } }).loc?.line ?? 1)
  }
}

/** The compiler forgets that `export { default as a } from 'b'` means all the exports of a CommonJS module. */
const reexportDefaults = (code: string): string =>
  code.replace(
    'get: () => obj[importedName]',
    'get: () => importedName === "default" && !obj?.__esModule ? obj : obj[importedName]',
  )

/** In a cycle of imports, a module's functions can be called before its body has run. */
function hoistExportedFunctions(code: string, source: string): string {
  const assignments = [...source.matchAll(EXPORTED_FUNCTION)]
    .map(([, isDefault, name]) => `exports.${isDefault ? 'default' : name} = ${name};`)
    .filter((assignment) => code.includes(assignment))
  return code.replace(ES_MODULE_MARK, (mark) => mark + assignments.join(''))
}

const tokenize = (code: string): Iterable<jsTokens.Token> =>
  (requireBundled('js-tokens') as (code: string) => Iterable<jsTokens.Token>)(code)

const significant = (tokens: jsTokens.Token[]): jsTokens.Token[] =>
  tokens.filter(({ type }) => !/WhiteSpace|LineTerminator|Comment/.test(type))

/** Also renames the `const require = createRequire(import.meta.url)` that would hide the loader's. */
function replaceModuleOnlyNames(code: string): string {
  const tokens = [...tokenize(code)]
  significant(tokens).forEach((token, index, words) => {
    const [before, dot, name] = [words[index - 1]?.value, words[index + 1], words[index + 2]]
    if (token.value === 'require' && before === 'const') token.value = '$unused'
    if (token.value === 'import' && before !== '.' && dot?.value === '.' && name?.value === 'meta') {
      token.value = IMPORT_META
      dot.value = name.value = ''
    }
  })
  return tokens.map(({ value }) => value).join('')
}

/** Node would load such an import itself, past the service's modules and for good. */
export function hasDynamicImport(source: string): boolean {
  if (!/\bimport\s*\(/.test(source)) return false
  return significant([...tokenize(source)]).some(
    ({ value }, index, words) =>
      value === 'import' && words[index + 1]?.value === '(' && words[index - 1]?.value !== '.',
  )
}
