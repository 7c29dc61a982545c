import { Bookmark, Gauge, ListTree, Play, Square } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import { explainQuery, runQuery } from '../../api/queries.js'
import { setParameters, useDialog } from '../../app/location.js'
import { AqlEditor } from '../../editor/aql-editor.js'
import { bindNamesOf } from '../../editor/aql-text.js'
import { attributeOf } from '../../lib/json.js'
import { useRemembered } from '../../lib/remembered.js'
import { Button } from '../../ui/button.js'
import { Card, Page } from '../../ui/page.js'
import { useExecution } from './execution.js'
import { storageKeyOf, useHistory } from './history.js'
import { Library } from './library.js'
import { Outcome } from './outcome.js'
import { bindVarsOf, ParameterForm, type Parameters } from './parameters.js'
import { SaveDialog, useSavedQueries } from './saved.js'

export function QueriesView(): VNode {
  const db = useDatabase()
  const [query, setQuery] = useRemembered(storageKeyOf(db, 'draft'), (stored) =>
    typeof stored === 'string' ? stored : '',
  )
  const [parameters, setTyped] = useState<Parameters>({})
  const [name, setName] = useState('')
  const history = useHistory()
  const saved = useSavedQueries()
  const saveDialog = useDialog('save')
  const execution = useExecution()

  const names = bindNamesOf(query)
  const isBlank = query.trim() === ''
  const cannotStart = isBlank || execution.isRunning

  function start(mode: 'run' | 'profile' | 'explain'): void {
    if (cannotStart) return
    history.add(query)
    setParameters({ view: mode === 'run' ? undefined : 'plan' })
    const request = { query, bindVars: bindVarsOf(names, parameters) }
    execution.start(query, () =>
      mode === 'explain' ? explainQuery(db, request) : runQuery(db, request, mode === 'profile'),
    )
  }

  function open(entry: { query: string; name?: string; parameters?: Parameters }): void {
    if (!isBlank && entry.query !== query) history.add(query)
    setQuery(entry.query)
    setName(entry.name ?? '')
    setTyped({ ...parameters, ...entry.parameters })
  }

  const actions = (
    <>
      <Button icon={Bookmark} disabled={isBlank} onClick={saveDialog.open}>
        Save
      </Button>
      <Button icon={ListTree} disabled={cannotStart} onClick={() => start('explain')}>
        Explain
      </Button>
      <Button icon={Gauge} disabled={cannotStart} onClick={() => start('profile')}>
        Profile
      </Button>
      {execution.isRunning ? (
        <Button kind="danger" icon={Square} onClick={execution.stop}>
          Stop
        </Button>
      ) : (
        <Button kind="primary" icon={Play} disabled={isBlank} onClick={() => start('run')}>
          Run
        </Button>
      )}
    </>
  )
  return (
    <Page
      title="Queries"
      subtitle="Ctrl+Enter runs the query. Ctrl+Space completes a word."
      actions={actions}
    >
      <div class="workbench">
        <Card isFlush>
          <AqlEditor
            size="medium"
            placeholder="FOR doc IN collection FILTER doc.name == @name RETURN doc"
            bindings={{
              parameters: Object.keys(parameters).map((each) => `@${each}`),
              collectionOf: (each) => attributeOf(parameters, `@${each}`),
            }}
            value={query}
            onChange={setQuery}
            onSubmit={() => start('run')}
          />
          {names.length > 0 && <ParameterForm names={names} value={parameters} onChange={setTyped} />}
        </Card>
        <Library saved={saved} history={history} onOpen={open} />
      </div>
      <Outcome execution={execution} />
      {saveDialog.isOpen && (
        <SaveDialog
          saved={saved}
          entry={{
            name,
            query,
            parameters: Object.fromEntries(
              Object.entries(parameters).filter(([each]) => names.includes(each)),
            ),
          }}
          onSaved={setName}
          onClose={saveDialog.close}
        />
      )}
    </Page>
  )
}
