import { linter, type Diagnostic } from '@codemirror/lint'
import { CircleAlert } from 'lucide-preact'
import type { VNode } from 'preact'
import { useMemo, useRef, useState } from 'preact/hooks'
import { useDatabase, type Database } from '../api/database.js'
import type { Bound } from '../ui/fields.js'
import { aqlCompletion, type Bindings } from './aql-completion.js'
import { offsetOfFault } from './aql-text.js'
import { CodeEditor } from './code-editor.js'
import { aqlSyntax } from './languages.js'

const CHECK_DELAY_MS = 400

/** The server's parser is the judge. While it cannot be reached, nothing is marked. */
async function faultsOf(db: Database, query: string): Promise<Diagnostic[]> {
  if (query.trim() === '') return []
  const { fault } = await db
    .call<{ fault: string | null }>('POST', '/_api/query/check', { body: { query } })
    .catch(() => ({ fault: null }))
  if (fault === null) return []
  const from = Math.min(offsetOfFault(query, fault) ?? 0, query.trimEnd().length - 1)
  const length = /^[@\w]+/.exec(query.slice(from))?.[0].length ?? 1
  return [
    { from, to: from + length, severity: 'error', message: fault.split('\n')[0]!.replace(/^AQL: /, '') },
  ]
}

interface AqlEditorProps extends Bound<string> {
  bindings: Bindings
  placeholder?: string
  size?: 'small' | 'medium'
  onSubmit?(this: void): void
}

export function AqlEditor({ bindings, ...props }: AqlEditorProps): VNode {
  const db = useDatabase()
  const [fault, setFault] = useState<string | undefined>(undefined)
  const latestBindings = useRef(bindings)
  latestBindings.current = bindings

  const language = useMemo(() => {
    const check = linter(
      async (view) => {
        const { doc } = view.state
        const faults = await faultsOf(db, doc.toString())
        if (doc === view.state.doc) setFault(faults[0]?.message)
        return faults
      },
      { delay: CHECK_DELAY_MS },
    )
    return [
      aqlSyntax,
      aqlSyntax.data.of({ autocomplete: aqlCompletion(db, () => latestBindings.current) }),
      check,
    ]
  }, [])

  return (
    <div class="aql-editor">
      <CodeEditor label="AQL" language={language} {...props} />
      <div class="editor-fault" role="status">
        {fault && <CircleAlert aria-hidden />}
        {fault}
      </div>
    </div>
  )
}
