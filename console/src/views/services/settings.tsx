import { SlidersHorizontal } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { listServices, type Service } from '../../api/services.js'
import { CodeField } from '../../editor/code-editor.js'
import { json } from '../../editor/languages.js'
import { listOf } from '../../lib/format.js'
import { attributeOf, pretty, type Json } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { SelectField, TextField, type Bound } from '../../ui/fields.js'
import { Form } from '../../ui/form.js'
import { Card } from '../../ui/page.js'
import { Empty, Loaded } from '../../ui/states.js'
import { announce } from '../../ui/toast.js'
import type { TabProps } from './tab.js'

const KINDS = { configuration: 'Configuration', dependencies: 'Dependencies' }
type Kind = keyof typeof KINDS

interface Setting {
  title: string
  description?: string
  required?: boolean
  current?: Json
  /** Of a configuration value. */
  type?: string
  /** Of a dependency. */
  name?: string
  version?: string
  multiple?: boolean
}

const settingsOf = async (service: Service, kind: string): Promise<[name: string, Setting][]> =>
  Object.entries(await service.call<Record<string, Setting>>('GET', `/${kind}`))

/** The titles of the required settings that have no value. */
export async function missingSettings(service: Service): Promise<string[]> {
  const all = await Promise.all(Object.keys(KINDS).map((kind) => settingsOf(service, kind)))
  return all
    .flat()
    .flatMap(([, { required, current, title }]) => (required && current === undefined ? title : []))
}

function textOf({ type, multiple, current }: Setting): string {
  if (current === undefined) return ''
  if (multiple && Array.isArray(current)) return (current as string[]).join(', ')
  return typeof current === 'string' && type !== 'json' ? current : pretty(current)
}

export const Settings = ({ service }: TabProps): VNode => (
  <div class="columns">
    <SettingsCard service={service} kind="configuration" />
    <SettingsCard service={service} kind="dependencies" />
  </div>
)

function SettingsCard({ service, kind }: { service: Service; kind: Kind }): VNode {
  const settings = useLoad(() => settingsOf(service, kind))
  const { data: services = [] } = useLoad(async () =>
    kind === 'dependencies' ? listServices(service.db) : [],
  )
  const mounts = services.map(({ mount }) => mount).filter((mount) => mount !== service.mount)
  const [typed, setTyped] = useState<Record<string, string>>({})

  /** Only what was edited is sent, so that the rest goes on following its default. The server converts text. */
  async function save(all: [string, Setting][]): Promise<void> {
    const changes = all.flatMap(([name, { multiple }]) => {
      const text = attributeOf(typed, name)
      return text === undefined ? [] : [[name, multiple && text ? listOf(text) : text] as const]
    })
    const { warnings = {} } = await service.call<{ warnings?: Record<string, string> }>('PATCH', `/${kind}`, {
      body: Object.fromEntries(changes),
    })
    settings.reload()
    const faults = all.flatMap(([name, { title }]) =>
      Object.hasOwn(warnings, name) ? `${title} ${warnings[name]}.` : [],
    )
    if (faults.length > 0) throw new Error(faults.join(' '))
    announce('The settings were saved.')
  }
  return (
    <Card title={KINDS[kind]}>
      <Loaded
        from={settings}
        empty={<Empty icon={SlidersHorizontal} title={`This service declares no ${kind}`} />}
      >
        {(all) => (
          <Form action={`Save the ${kind}`} onSubmit={() => save(all)}>
            {all.map(([name, setting]) => (
              <SettingField
                key={name}
                setting={setting}
                mounts={mounts}
                value={attributeOf(typed, name) ?? textOf(setting)}
                onChange={(text) => setTyped({ ...typed, [name]: text })}
              />
            ))}
          </Form>
        )}
      </Loaded>
    </Card>
  )
}

function SettingField({
  setting,
  mounts,
  ...bound
}: { setting: Setting; mounts: string[] } & Bound<string>): VNode {
  const { title, required, description, type, name, version, multiple } = setting
  const field = { label: required ? title : `${title} (optional)`, hint: description, ...bound }
  switch (type) {
    case undefined: {
      const need = `The ${multiple ? 'mounts, with commas between them,' : 'mount'} of ${name} ${version}.`
      return <TextField {...field} isCode suggestions={mounts} hint={`${description ?? ''} ${need}`} />
    }
    case 'json':
      return <CodeField {...field} language={json} />
    case 'bool':
    case 'boolean':
      return <SelectField {...field} options={{ '': 'Not set', true: 'Yes', false: 'No' }} />
    case 'password':
      return <TextField {...field} type="password" autocomplete="new-password" />
    default:
      return <TextField {...field} type={type === 'string' ? undefined : 'number'} />
  }
}
