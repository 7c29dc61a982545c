import { Plus, Route as RouteIcon, Save, Settings2, Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Service } from '../../api/services.js'
import { confirmDiscard, linkTo, setParameters, useLeaveGuard, usePlace } from '../../app/location.js'
import { parseObject, pretty } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { Button, IconButton } from '../../ui/button.js'
import { confirm } from '../../ui/dialog.js'
import { Card } from '../../ui/page.js'
import { Badge, Empty, Failure, Loaded } from '../../ui/states.js'
import { announce, announceError } from '../../ui/toast.js'
import type { TabProps } from '../services/tab.js'
import { dryRun } from './dry-run.js'
import { ObjectField } from './object-field.js'
import { RouteForm } from './route-form.js'
import { RouteList } from './route-list.js'
import { endpointOf, queryOf, type RoutesFile } from './routes-file.js'
import { Trial } from './trial.js'

interface Source {
  text: string
  revision: string
  warnings?: string[]
}

export function RouteEditor({ service }: TabProps): VNode {
  const source = useLoad(() => service.call<Source | null>('GET', '/routes'))
  const [discards, setDiscards] = useState(0)
  function discard(): void {
    source.reload()
    setDiscards(discards + 1)
  }
  return (
    <Loaded from={source}>
      {(loaded) =>
        loaded ? (
          <Editor
            key={`${loaded.revision} ${discards}`}
            service={service}
            source={loaded}
            onDiscard={discard}
          />
        ) : (
          <Card>
            <Empty icon={RouteIcon} title="This service’s routes are code">
              The editor works on a <code>routes.json</code>.{' '}
              <a href={`${linkTo(service.db, 'services')}?dialog=create`}>Start such a service</a>.
            </Empty>
          </Card>
        )
      }
    </Loaded>
  )
}

const fileOf = ({ text }: Source): RoutesFile => ({ routes: [], ...parseObject(text.trim(), 'routes.json') })

function Editor({
  service,
  source,
  onDiscard,
}: {
  service: Service
  source: Source
  onDiscard: () => void
}): VNode {
  const [saved, setSaved] = useState(source)
  const [file, setFile] = useState(() => fileOf(source))
  const [fault, setFault] = useState<string | undefined>(undefined)
  const [error, setError] = useState<unknown>(undefined)
  const { route: shown = '0' } = usePlace().parameters
  const index = shown === 'config' ? -1 : Math.min(Number(shown) || 0, file.routes.length - 1)
  const route = file.routes[index]
  const isUnsaved = fault !== undefined || pretty(file) !== pretty(fileOf(saved))
  useLeaveGuard(isUnsaved)

  async function save(): Promise<void> {
    setError(fault)
    if (fault) return
    try {
      const next = await service.call<Source>('PUT', '/routes', { body: { file, revision: saved.revision } })
      setSaved(next)
      if (next.warnings) announceError(next.warnings.join('\n'))
      else announce('The routes are live.')
    } catch (thrown) {
      setError(thrown)
    }
  }
  function add(): void {
    setFile({ ...file, routes: [...file.routes, { method: 'get', path: '/', aql: '' }] })
    setParameters({ route: file.routes.length })
  }
  async function remove(): Promise<void> {
    const question = {
      title: `Remove ${route?.path}?`,
      message: 'It answers until you save.',
      action: 'Remove',
    }
    if (await confirm(question)) setFile({ ...file, routes: file.routes.toSpliced(index, 1) })
  }

  const listActions = (
    <>
      <IconButton
        icon={Settings2}
        label="Collections and conditions"
        onClick={() => setParameters({ route: 'config' })}
      />
      <Button icon={Plus} onClick={add}>
        Add a route
      </Button>
    </>
  )
  const actions = (
    <>
      {isUnsaved && <Badge tone="warning">Unsaved</Badge>}
      {route && <IconButton icon={Trash2} label="Remove this route" onClick={remove} />}
      <Button disabled={!isUnsaved} onClick={async () => (await confirmDiscard()) && onDiscard()}>
        Discard
      </Button>
      <Button kind="primary" icon={Save} disabled={!isUnsaved} onClick={save}>
        Save
      </Button>
    </>
  )
  return (
    <div class="with-list">
      <Card title="Routes" isFlush actions={listActions}>
        <RouteList
          routes={file.routes.map((each) => ({ ...each, summary: each.info?.summary }))}
          selected={index}
          onSelect={(route) => setParameters({ route })}
        />
      </Card>
      <div key={`${index} of ${file.routes.length}`} class="stack">
        <Card title={route ? 'Route' : 'Collections and conditions'} actions={actions}>
          {error !== undefined && <Failure error={error} />}
          {route ? (
            <RouteForm
              mount={service.mount}
              file={file}
              index={index}
              onChange={setFile}
              onFault={setFault}
            />
          ) : (
            <ObjectField
              label="The configuration"
              hint="What all routes share: collections with their indexes, conditions, named queries under AQL, and a servicePath."
              placeholder='{ "collections": { "notes": {} } }'
              size="large"
              initial={file.config}
              onChange={(config) => setFile({ ...file, config })}
              onFault={setFault}
            />
          )}
        </Card>
        {route && (
          <Trial
            service={service}
            endpoint={endpointOf(file, route)}
            isUnsaved={isUnsaved}
            onDryRun={(sample) => dryRun(service, queryOf(file, route), sample)}
          />
        )}
      </div>
    </div>
  )
}
