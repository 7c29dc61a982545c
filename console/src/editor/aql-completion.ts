import type {
  Completion,
  CompletionContext,
  CompletionResult,
  CompletionSource,
} from '@codemirror/autocomplete'
import { syntaxTree } from '@codemirror/language'
import { listCollections, sampleAttributes } from '../api/collections.js'
import type { Database } from '../api/database.js'
import { quotedName, sourceOf, variablesOf } from './aql-text.js'
import { AQL_KEYWORDS } from './languages.js'

/** What the place of a query adds to its vocabulary. */
export interface Bindings {
  /** Parameters to offer, such as `@query.limit`. */
  parameters?: string[]
  /** The collection that `@@name` stands for. */
  collectionOf(name: string): string | undefined
}

const nameOption = (name: string, detail: string): Completion => ({
  label: name,
  apply: AQL_KEYWORDS.includes(name.toUpperCase()) ? `\`${name}\`` : quotedName(name),
  detail,
  boost: 1,
})

async function functionOptions(db: Database): Promise<Completion[]> {
  const [{ functions }, own] = await Promise.all([
    db.get<{ functions: { name: string; arguments: string }[] }>('/_api/aql-builtin'),
    db.result<{ name: string }[]>('/_api/aqlfunction'),
  ])
  return [
    ...functions.map(({ name, arguments: signature }) => ({
      label: name,
      detail: `(${signature})`,
      boost: -1,
    })),
    ...own.map(({ name }) => ({ label: name, detail: 'user function' })),
  ]
}

/** Asks the server once for each key. Completion goes on without what it cannot have. */
function askOnce<T>(ask: (key: string) => Promise<T[]>): (key?: string) => Promise<T[]> {
  const answers = new Map<string, Promise<T[]>>()
  return (key = '') => {
    const answer = answers.get(key) ?? ask(key).catch(() => [])
    answers.set(key, answer)
    return answer
  }
}

export function aqlCompletion(db: Database, bindings: () => Bindings): CompletionSource {
  const functions = askOnce(() => functionOptions(db))
  const collections = askOnce(async () => (await listCollections(db)).map(({ name }) => name))
  const attributes = askOnce((collection) => sampleAttributes(db, collection))

  async function attributeOptions(query: string, variable: string): Promise<Completion[]> {
    const source = sourceOf(query, variable)
    const collection = source?.startsWith('@@') ? bindings().collectionOf(source.slice(2)) : source
    if (collection === undefined || !(await collections()).includes(collection)) return []
    return (await attributes(collection)).map((name) => nameOption(name, 'attribute'))
  }

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (/comment|string/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name)) return null
    const query = context.state.doc.toString()

    const parameter = context.matchBefore(/@[@\w.]*/)
    if (parameter)
      return { from: parameter.from, options: (bindings().parameters ?? []).map((label) => ({ label })) }

    const access = context.matchBefore(/[\w.]+\.\w*/)
    if (access) {
      const variable = access.text.slice(0, access.text.lastIndexOf('.'))
      const options = await attributeOptions(query, variable)
      return { from: access.from + variable.length + 1, options, validFor: /^\w*$/ }
    }

    const word = context.matchBefore(/\w+(::\w*)*/)
    if (word ? /^\d/.test(word.text) : !context.explicit) return null
    const options = [
      ...variablesOf(query).map((label) => ({ label, detail: 'variable', boost: 2 })),
      ...AQL_KEYWORDS.map((label) => ({ label, detail: 'keyword' })),
      ...(await collections()).map((name) => nameOption(name, 'collection')),
      ...(await functions()),
    ]
    return { from: word?.from ?? context.pos, options, validFor: /^\w*$/ }
  }

  // An answer that comes after the focus has left would open a list that nothing closes.
  return async (context) => {
    const result = await complete(context)
    return context.view?.hasFocus ? result : null
  }
}
