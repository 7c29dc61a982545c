import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import { useLoad, type Load } from '../../lib/load.js'
import { FormDialog } from '../../ui/dialog.js'
import { TextField } from '../../ui/fields.js'
import { announce } from '../../ui/toast.js'
import type { Parameters } from './parameters.js'

/** Entries of a newer format are neither shown nor changed. */
const STORED_AS = { model: 'saved-query', format: 1 }

const OWN = 'FOR entry IN _frontend FILTER MATCHES(entry, @storedAs)'
const LIST = `${OWN} SORT entry.name RETURN KEEP(entry, 'name', 'query', 'parameters')`
const REMOVE = `${OWN} FILTER entry.name == @name REMOVE entry IN _frontend`
const SAVE = `UPSERT { model: @entry.model, format: @entry.format, name: @entry.name }
  INSERT @entry REPLACE @entry IN _frontend`

export interface SavedQuery {
  name: string
  query: string
  parameters: Parameters
}

export interface SavedQueries extends Load<SavedQuery[]> {
  save(entry: SavedQuery): Promise<void>
  remove(name: string): Promise<void>
}

/** They are documents of `_frontend`, which all users of a database share. */
export function useSavedQueries(): SavedQueries {
  const db = useDatabase()
  const list = useLoad(() => db.rows<SavedQuery>(LIST, { storedAs: STORED_AS }))
  return {
    ...list,
    save: (entry) => db.rows(SAVE, { entry: { ...STORED_AS, ...entry } }).then(list.reload),
    remove: (name) => db.rows(REMOVE, { storedAs: STORED_AS, name }).then(list.reload),
  }
}

interface SaveDialogProps {
  saved: SavedQueries
  entry: SavedQuery
  onSaved(this: void, name: string): void
  onClose(this: void): void
}

export function SaveDialog({ saved, entry, onSaved, onClose }: SaveDialogProps): VNode {
  const [name, setName] = useState(entry.name)
  const isTaken = saved.data?.some((other) => other.name === name)
  async function save(): Promise<void> {
    await saved.save({ ...entry, name })
    onSaved(name)
    announce('The query was saved.')
  }
  return (
    <FormDialog
      title="Save the query"
      action={isTaken ? 'Replace' : 'Save'}
      isDestructive={isTaken}
      onSubmit={save}
      onClose={onClose}
    >
      <TextField
        label="Name"
        required
        hint="All users of this database can see it, with its parameters."
        value={name}
        onChange={setName}
      />
    </FormDialog>
  )
}
