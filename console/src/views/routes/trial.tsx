import { FlaskConical, Send } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { exchange } from '../../api/http.js'
import type { Service } from '../../api/services.js'
import { credentials, session } from '../../api/session.js'
import { CodeEditor, CodeField } from '../../editor/code-editor.js'
import { json, plainText } from '../../editor/languages.js'
import { counted, formatSeconds, shortened } from '../../lib/format.js'
import { looseValue, pretty, type Json } from '../../lib/json.js'
import { Button } from '../../ui/button.js'
import { confirm } from '../../ui/dialog.js'
import { CheckField, TextField } from '../../ui/fields.js'
import { Card, Expandable } from '../../ui/page.js'
import { Badge, Failure, type Tone } from '../../ui/states.js'
import { exampleOf, takesBody, type Endpoint, type Parameter, type Sample } from './endpoint.js'

const MAX_SHOWN_LENGTH = 1_000_000

interface Answer {
  status: string
  tone: Tone
  note: string
  headers?: string
  text: string
  isJson: boolean
}

async function send(
  { db, mount }: Service,
  endpoint: Endpoint,
  { values, body }: Sample,
  withLogin: boolean,
): Promise<Answer> {
  const valuesIn = (place: string): Map<string, string> =>
    new Map(
      values
        .filter(([parameter, text]) => parameter.in === place && text !== '')
        .map(([{ name }, text]) => [name, text]),
    )
  const path = endpoint.path.replace(/(?<=\/):(\w+)\??/g, (written, name: string) => {
    const text = valuesIn('path').get(name)
    if (text === undefined && !written.endsWith('?')) throw new Error(`Give a value for ${name}.`)
    return encodeURIComponent(text ?? '')
  })
  const startedAt = performance.now()
  const response = await exchange(
    endpoint.method.toUpperCase().replace('ALL', body ? 'POST' : 'GET'),
    db.prefix + mount + path,
    {
      query: Object.fromEntries(valuesIn('query')),
      headers: {
        ...(withLogin && credentials()),
        ...(body && { 'content-type': endpoint.bodyType ?? 'application/json' }),
        ...Object.fromEntries(valuesIn('header')),
      },
      body: body || undefined,
    },
  )
  const text = await response.text()
  const isJson = text !== '' && !!response.headers.get('content-type')?.includes('json')
  return {
    status: `${response.status} ${response.statusText}`,
    tone: response.ok ? 'success' : response.status < 500 ? 'warning' : 'danger',
    note: formatSeconds((performance.now() - startedAt) / 1000),
    headers: [...response.headers].map(([name, value]) => `${name}: ${value}`).join('\n'),
    text: isJson ? pretty(looseValue(text)) : text,
    isJson,
  }
}

const keyOf = ({ in: place, name }: Parameter): string => `${place} ${name}`

function hintOf({ in: place, required, description, schema = {} }: Parameter): string {
  const facts = [place, typeof schema.type === 'string' && schema.type, required && 'required', description]
  return facts.filter(Boolean).join(' · ')
}

interface TrialProps {
  service: Service
  endpoint: Endpoint
  /** Whether the service does not have the route in this form yet. */
  isUnsaved?: boolean
  onDryRun?(this: void, sample: Sample): Promise<Json[]>
}

/** Calls a route with sample values. */
export function Trial({ service, endpoint, isUnsaved, onDryRun }: TrialProps): VNode {
  const { method, path, parameters, bodySchema, bodyType = 'application/json' } = endpoint
  const [typed, setTyped] = useState<Record<string, string>>({})
  const [typedBody, setBody] = useState<string | undefined>(undefined)
  const [withLogin, setWithLogin] = useState(false)
  const [{ answer, error }, setOutcome] = useState<{ answer?: Answer; error?: unknown }>({})

  const hasBody = takesBody(method) || (bodySchema !== undefined && !/^(get|head)$/i.test(method))
  const body = hasBody ? (typedBody ?? (bodyType.includes('json') ? pretty(exampleOf(bodySchema)) : '')) : ''
  const sample: Sample = {
    values: parameters.map((parameter) => [parameter, typed[keyOf(parameter)] ?? '']),
    body,
  }

  const show = (work: Promise<Answer>): Promise<void> =>
    work.then(
      (answer) => setOutcome({ answer }),
      (error: unknown) => setOutcome({ error }),
    )
  async function sendRequest(): Promise<void> {
    const question = { title: `Send DELETE ${path}?`, message: 'The request is real.', action: 'Send' }
    if (method.toUpperCase() !== 'DELETE' || (await confirm(question)))
      await show(send(service, endpoint, sample, withLogin))
  }
  const rowsAnswer = (rows: Json[]): Answer => ({
    status: counted(rows.length, 'row'),
    tone: 'info',
    note: 'Nothing was written.',
    text: pretty(rows),
    isJson: true,
  })

  return (
    <Card title="Try it">
      <div class="field-grid">
        {parameters.map((parameter) => (
          <TextField
            key={keyOf(parameter)}
            label={parameter.name}
            hint={hintOf(parameter)}
            isCode
            placeholder={pretty(parameter.schema?.default)}
            value={typed[keyOf(parameter)] ?? ''}
            onChange={(text) => setTyped({ ...typed, [keyOf(parameter)]: text })}
          />
        ))}
      </div>
      {hasBody && (
        <CodeField
          label="Body"
          language={bodyType.includes('json') ? json : plainText}
          value={body}
          onChange={setBody}
        />
      )}
      <div class="row">
        <Button icon={Send} disabled={isUnsaved} onClick={sendRequest}>
          Send the request
        </Button>
        {onDryRun && (
          <Button icon={FlaskConical} onClick={() => show(onDryRun(sample).then(rowsAnswer))}>
            Test the query
          </Button>
        )}
        {isUnsaved && <span class="hint">Save first to send a real request.</span>}
        {!isUnsaved && session.value?.user !== undefined && (
          <CheckField label="Send my login along" value={withLogin} onChange={setWithLogin} />
        )}
      </div>
      {error !== undefined && <Failure error={error} />}
      {answer && (
        <div class="stack" role="group" aria-label="Answer">
          <div class="row" role="status">
            <Badge tone={answer.tone}>{answer.status}</Badge>
            <span class="hint">{answer.note}</span>
          </div>
          {answer.text && (
            <div class="field">
              <CodeEditor
                key={answer.isJson}
                label="Body of the answer"
                language={answer.isJson ? json : plainText}
                value={shortened(answer.text, MAX_SHOWN_LENGTH)}
              />
            </div>
          )}
          {answer.headers && <Expandable summary="Headers" detail={answer.headers} />}
        </div>
      )}
    </Card>
  )
}
