import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import { Service, type ServiceDescription } from '../../api/services.js'
import { goTo, linkTo } from '../../app/location.js'
import { FormDialog } from '../../ui/dialog.js'
import { DropZone } from '../../ui/drop-zone.js'
import { CheckField, TextField, useFields, type Bound } from '../../ui/fields.js'
import { announce, announceError } from '../../ui/toast.js'
import { serviceLink } from './link.js'

export const mountOf = (typed: string): string => `/${typed.trim().replace(/^\/|\/$/g, '')}`

export const MountField = (bound: Bound<string>): VNode => (
  <TextField
    label="Mount"
    isCode
    required
    placeholder="/notes"
    hint="The path under which it answers."
    {...bound}
  />
)

const SourceZone = ({ value, onChange }: Bound<File | undefined>): VNode => (
  <DropZone label="Drop the service’s zip" accept=".zip,.js" file={value} onFile={onChange} />
)

async function upload(
  service: Service,
  method: string,
  action: string,
  file: File | undefined,
  query: Record<string, boolean>,
): Promise<void> {
  if (!file) throw new Error('Choose a file first.')
  const headers = { 'content-type': file.name.endsWith('.js') ? 'application/javascript' : 'application/zip' }
  const { warnings } = await service.call<ServiceDescription>(method, action, { query, headers, body: file })
  if (warnings) announceError(warnings.join('\n'))
}

const suggestedMount = (file: File): string =>
  mountOf(file.name.replace(/\.\w+$/, '').replace(/[^\w-]+/g, '-'))

export function InstallDialog({
  dropped,
  onClose,
}: {
  dropped: File | undefined
  onClose: () => void
}): VNode {
  const db = useDatabase()
  const [{ file, setup }, field] = useFields({ file: dropped, setup: true })
  const [typed, setTyped] = useState<string | undefined>(undefined)
  const shownMount = typed ?? (file ? suggestedMount(file) : '')
  async function install(): Promise<void> {
    const mount = mountOf(shownMount)
    await upload(new Service(db, mount), 'POST', '', file, { setup })
    goTo(serviceLink(db, mount))
  }
  return (
    <FormDialog title="Install a service" action="Install" onSubmit={install} onClose={onClose}>
      <SourceZone {...field('file')} />
      <MountField value={shownMount} onChange={setTyped} />
      <CheckField label="Run its setup script" {...field('setup')} />
    </FormDialog>
  )
}

interface ChangeDialogProps {
  service: Service
  onClose(this: void): void
}

export function UpgradeDialog({
  service,
  onUpgraded,
  onClose,
}: ChangeDialogProps & { onUpgraded: () => void }): VNode {
  const [{ file, setup, replace }, field] = useFields({
    file: undefined as File | undefined,
    setup: true,
    replace: false,
  })
  async function upgrade(): Promise<void> {
    await upload(service, replace ? 'PUT' : 'PATCH', '/service', file, { setup })
    announce('The new version is running.')
    onUpgraded()
  }
  return (
    <FormDialog
      title={`Upgrade ${service.mount}`}
      action={replace ? 'Replace' : 'Upgrade'}
      isDestructive={replace}
      onSubmit={upgrade}
      onClose={onClose}
    >
      <p>The present version answers until the new one has started, and stays if that fails.</p>
      <SourceZone {...field('file')} />
      <CheckField label="Run the new setup script" {...field('setup')} />
      <CheckField
        label="Replace it altogether"
        hint="Runs the old teardown script, which may delete data, and forgets the settings."
        {...field('replace')}
      />
    </FormDialog>
  )
}

export function RemoveDialog({ service, onClose }: ChangeDialogProps): VNode {
  const [teardown, setTeardown] = useState(true)
  async function remove(): Promise<void> {
    await service.call('DELETE', '/service', { query: { teardown } })
    goTo(linkTo(service.db, 'services'))
  }
  return (
    <FormDialog
      title={`Remove ${service.mount}?`}
      action="Remove"
      isDestructive
      onSubmit={remove}
      onClose={onClose}
    >
      <p>Its routes stop answering, and its files and settings are deleted.</p>
      <CheckField
        label="Run its teardown script"
        hint="That usually drops its collections."
        value={teardown}
        onChange={setTeardown}
      />
    </FormDialog>
  )
}
