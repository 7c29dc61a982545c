import { ScrollText } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { path } from '../../api/http.js'
import type { Service } from '../../api/services.js'
import { CodeField } from '../../editor/code-editor.js'
import { json } from '../../editor/languages.js'
import { parseJson, pretty } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { confirm } from '../../ui/dialog.js'
import { SelectField, useFields } from '../../ui/fields.js'
import { Form } from '../../ui/form.js'
import { Card } from '../../ui/page.js'
import { Empty, Loaded, Notice } from '../../ui/states.js'
import type { TabProps } from './tab.js'

export function Scripts({ service }: TabProps): VNode {
  const names = useLoad(async () => Object.keys(await service.call<object>('GET', '/scripts')))
  const empty = (
    <Empty icon={ScrollText} title="This service has no scripts">
      A manifest names them under <code>scripts</code>.
    </Empty>
  )
  return (
    <Card title="Run a script">
      <Loaded from={names} empty={empty}>
        {(all) => <ScriptForm service={service} names={all} />}
      </Loaded>
    </Card>
  )
}

function ScriptForm({ service, names }: { service: Service; names: string[] }): VNode {
  const [{ name, argument }, field] = useFields({ name: names[0] ?? '', argument: '' })
  const [outcome, setOutcome] = useState<{ name: string; result: unknown } | undefined>(undefined)
  async function run(): Promise<void> {
    const body = argument.trim() === '' ? undefined : JSON.stringify(parseJson(argument, 'The argument'))
    const message =
      name === 'teardown' ? 'It usually drops the service’s collections.' : 'It may change data.'
    if (!(await confirm({ title: `Run ${name}?`, message, action: 'Run' }))) return
    setOutcome(undefined)
    setOutcome({ name, result: await service.call('POST', path`/scripts/${name}`, { body }) })
  }
  return (
    <Form action="Run the script" onSubmit={run}>
      <SelectField label="Script" options={names} {...field('name')} />
      <CodeField
        label="Argument"
        language={json}
        hint="Optional JSON. The script finds it in module.context.argv."
        {...field('argument')}
      />
      {outcome && (
        <Notice tone="success">
          {outcome.name} has finished.
          <pre>{pretty(outcome.result)}</pre>
        </Notice>
      )}
    </Form>
  )
}
