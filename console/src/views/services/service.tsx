import { Download, Trash2, Upload } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import { Service, type ServiceDescription, type ServiceSummary } from '../../api/services.js'
import { linkTo, useDialog } from '../../app/location.js'
import { attributeOf } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { Page, Tabs } from '../../ui/page.js'
import { Badge, Loaded } from '../../ui/states.js'
import { RouteEditor } from '../routes/index.js'
import { ApiDocs } from './api-docs.js'
import { RemoveDialog, UpgradeDialog } from './deploy.js'
import { serviceLink } from './link.js'
import { Logs } from './logs.js'
import { Overview } from './overview.js'
import { Scripts } from './scripts.js'
import { Settings } from './settings.js'
import type { TabProps } from './tab.js'
import { Tests } from './tests.js'
import { Traffic } from './traffic.js'

const TABS: Record<string, [title: string, Tab: (props: TabProps) => VNode]> = {
  overview: ['Overview', Overview],
  routes: ['Route editor', RouteEditor],
  api: ['API', ApiDocs],
  traffic: ['Traffic', Traffic],
  logs: ['Logs', Logs],
  settings: ['Settings', Settings],
  scripts: ['Scripts', Scripts],
  tests: ['Tests', Tests],
}
const TITLES = Object.fromEntries(Object.entries(TABS).map(([name, [title]]) => [name, title]))

export const Modes = ({ of: { development, legacy } }: { of: ServiceSummary }): VNode => (
  <span class="row">
    {development ? <Badge tone="warning">Development</Badge> : <Badge tone="success">Production</Badge>}
    {legacy && <Badge>Foxx 2.x</Badge>}
  </span>
)

export function ServiceView({ mount, tab }: { mount: string; tab: string }): VNode {
  const db = useDatabase()
  const service = new Service(db, mount)
  const description = useLoad(() => service.call<ServiceDescription>('GET', '/service'))
  const [upgrades, setUpgrades] = useState(0)
  const upgrade = useDialog('upgrade')
  const removal = useDialog('remove')
  const Tab = attributeOf(TABS, tab)?.[1] ?? Overview
  const { data } = description

  function upgraded(): void {
    description.reload()
    setUpgrades(upgrades + 1)
  }
  const subtitle = data && (
    <>
      {data.name} {data.version} <Modes of={data} />
    </>
  )
  const actions = (
    <>
      <Button icon={Download} onClick={() => service.download()}>
        Download
      </Button>
      <Button icon={Upload} onClick={upgrade.open}>
        Upgrade
      </Button>
      <Button kind="danger" icon={Trash2} onClick={removal.open}>
        Remove
      </Button>
    </>
  )
  return (
    <Page
      title={mount}
      trail={[['Services', linkTo(db, 'services')]]}
      subtitle={subtitle}
      actions={data && actions}
    >
      <Tabs label="Service" tabs={TITLES} current={tab} linkOf={(next) => serviceLink(db, mount, next)} />
      <Loaded from={description}>
        {(loaded) => (
          <Tab key={upgrades} service={service} description={loaded} onChanged={description.reload} />
        )}
      </Loaded>
      {upgrade.isOpen && <UpgradeDialog service={service} onUpgraded={upgraded} onClose={upgrade.close} />}
      {removal.isOpen && <RemoveDialog service={service} onClose={removal.close} />}
    </Page>
  )
}
