import { Download, Route } from 'lucide-preact'
import type { VNode } from 'preact'
import type { Service } from '../../api/services.js'
import { setParameters, usePlace } from '../../app/location.js'
import { download } from '../../lib/download.js'
import { pretty, type JsonObject } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { Markdown } from '../../ui/markdown.js'
import { Card, Expandable } from '../../ui/page.js'
import { Empty, Loaded } from '../../ui/states.js'
import { Table } from '../../ui/table.js'
import type { Endpoint, Parameter } from '../routes/endpoint.js'
import { RouteList } from '../routes/route-list.js'
import { Trial } from '../routes/trial.js'
import type { TabProps } from './tab.js'

interface Body {
  description?: string
  content?: Record<string, { schema?: JsonObject }>
}

interface Operation {
  summary?: string
  description?: string
  parameters?: Parameter[]
  requestBody?: Body
  responses?: Record<string, Body>
}

type Documented = Operation & Endpoint

function endpointsOf(paths: Record<string, Record<string, Operation>>): Documented[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => {
      const [bodyType, content] = Object.entries(operation.requestBody?.content ?? {})[0] ?? []
      return {
        parameters: [],
        ...operation,
        method,
        path: path.replace(/\{(\w+)\}/g, ':$1'),
        bodyType,
        bodySchema: content?.schema,
      }
    }),
  )
}

export function ApiDocs({ service }: TabProps): VNode {
  const api = useLoad(() =>
    service.call<{ paths: Record<string, Record<string, Operation>> }>('GET', '/openapi'),
  )
  const selected = Number(usePlace().parameters.route ?? 0)
  return (
    <Loaded from={api}>
      {(document) => {
        const endpoints = endpointsOf(document.paths)
        const endpoint = endpoints[selected] ?? endpoints[0]
        if (!endpoint) {
          return (
            <Card>
              <Empty icon={Route} title="This service has no routes" />
            </Card>
          )
        }
        const downloadButton = (
          <Button icon={Download} onClick={() => download('openapi.json', [pretty(document)])}>
            OpenAPI
          </Button>
        )
        return (
          <div class="with-list">
            <Card title="Routes" isFlush actions={downloadButton}>
              <RouteList
                routes={endpoints}
                selected={endpoints.indexOf(endpoint)}
                onSelect={(route) => setParameters({ route })}
              />
            </Card>
            <EndpointDocs key={selected} service={service} endpoint={endpoint} />
          </div>
        )
      }}
    </Loaded>
  )
}

function EndpointDocs({ service, endpoint }: { service: Service; endpoint: Documented }): VNode {
  const { method, path, summary, description, requestBody, responses = {} } = endpoint
  const bodies: [string, Body][] = Object.entries(responses)
  if (requestBody) bodies.unshift(['Request', requestBody])
  const describe = ({ description: text, content = {} }: Body): VNode => {
    const schema = Object.values(content)[0]?.schema
    return <Expandable summary={text || 'No description'} detail={schema && pretty(schema)} />
  }
  return (
    <div class="stack">
      <Card title={summary || `${method.toUpperCase()} ${path}`} isFlush>
        {description && (
          <div class="card-body">
            <Markdown text={description} />
          </div>
        )}
        <Table
          label="Request and responses"
          rows={bodies}
          columns={[
            { title: 'Message', kind: 'tight', cell: ([name]) => <strong>{name}</strong> },
            { title: 'Description and schema', cell: ([, body]) => describe(body) },
          ]}
        />
      </Card>
      <Trial service={service} endpoint={endpoint} />
    </div>
  )
}
