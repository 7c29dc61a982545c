import { Boxes, Route, Upload } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import { listServices, Service, type ServiceSummary } from '../../api/services.js'
import { goTo, useDialog } from '../../app/location.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { FormDialog } from '../../ui/dialog.js'
import { DropZone } from '../../ui/drop-zone.js'
import { Card, Page } from '../../ui/page.js'
import { Empty, Loaded } from '../../ui/states.js'
import { Table, type Column } from '../../ui/table.js'
import { STARTER_FILE } from '../routes/routes-file.js'
import { InstallDialog, MountField, mountOf } from './deploy.js'
import { serviceLink } from './link.js'
import { Modes, ServiceView } from './service.js'

export const ServicesView = ({ segments: [mount, tab = 'overview'] }: { segments: string[] }): VNode =>
  mount === undefined ? <ServiceList /> : <ServiceView mount={`/${mount}`} tab={tab} />

function ServiceList(): VNode {
  const db = useDatabase()
  const services = useLoad(() => listServices(db))
  const [dropped, setDropped] = useState<File | undefined>(undefined)
  const installation = useDialog('install')
  const creation = useDialog('create')

  function install(file?: File): void {
    setDropped(file)
    installation.open()
  }
  const columns: Column<ServiceSummary>[] = [
    { title: 'Mount', cell: ({ mount }) => <a href={serviceLink(db, mount)}>{mount}</a> },
    { title: 'Name', cell: ({ name }) => name },
    { title: 'Version', cell: ({ version }) => version },
    { title: 'Mode', kind: 'tight', cell: (service) => <Modes of={service} /> },
  ]
  const empty = (
    <Empty icon={Boxes} title="No services yet">
      Install a Foxx service from a zip, or build one in the route editor.
    </Empty>
  )
  const actions = (
    <>
      <Button icon={Route} onClick={creation.open}>
        New service
      </Button>
      <Button kind="primary" icon={Upload} onClick={() => install()}>
        Install
      </Button>
    </>
  )
  return (
    <Page title="Services" subtitle="The HTTP APIs that run in this database." actions={actions}>
      <Card isFlush>
        <Loaded from={services} empty={empty}>
          {(rows) => <Table label="Services" columns={columns} rows={rows} />}
        </Loaded>
      </Card>
      {services.data && <DropZone label="Drop a zip here to install it" accept=".zip,.js" onFile={install} />}
      {installation.isOpen && <InstallDialog dropped={dropped} onClose={installation.close} />}
      {creation.isOpen && <NewService onClose={creation.close} />}
    </Page>
  )
}

function NewService({ onClose }: { onClose: () => void }): VNode {
  const db = useDatabase()
  const [typed, setTyped] = useState('')
  async function create(): Promise<void> {
    const mount = mountOf(typed)
    await new Service(db, mount).call('POST', '/routes', { body: { file: STARTER_FILE } })
    goTo(serviceLink(db, mount, 'routes'))
  }
  return (
    <FormDialog title="New service" action="Create" onSubmit={create} onClose={onClose}>
      <p>It needs no code. You describe its routes in a form, and each answers with a query.</p>
      <MountField value={typed} onChange={setTyped} />
    </FormDialog>
  )
}
