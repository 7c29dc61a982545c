import type { VNode } from 'preact'
import { useDatabase } from '../../api/database.js'
import { path } from '../../api/http.js'
import { session } from '../../api/session.js'
import { setParameters, usePlace } from '../../app/location.js'
import { attributeOf } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { confirm } from '../../ui/dialog.js'
import { SelectField } from '../../ui/fields.js'
import { Card } from '../../ui/page.js'
import { Loaded } from '../../ui/states.js'
import { Table } from '../../ui/table.js'
import { announce, announceError } from '../../ui/toast.js'

const WILDCARD = '*'
const UNSET = 'undefined'

const DATABASE_LEVELS = { [UNSET]: 'Default', rw: 'Administrate', ro: 'Access', none: 'No access' }
const COLLECTION_LEVELS = { [UNSET]: 'Default', rw: 'Read and write', ro: 'Read only', none: 'No access' }

type Grants = Record<string, { permission: string; collections?: Record<string, string> }>

export function Rights({ user }: { user: string }): VNode {
  const db = useDatabase()
  const grants = useLoad(() => db.result<Grants>(path`/_api/user/${user}/database`, { full: true }))
  const { database = db.name } = usePlace().parameters

  async function grant(level: string, ...names: string[]): Promise<void> {
    const target = path`/_api/user/${user}/database/` + names.map(encodeURIComponent).join('/')
    const question = {
      title: 'Change your own rights?',
      message: 'You may lock yourself out.',
      action: 'Change',
    }
    try {
      if (user === session.value?.user && !(await confirm(question))) return
      await (level === UNSET ? db.call('DELETE', target) : db.call('PUT', target, { body: { grant: level } }))
      announce('The rights were changed.')
    } catch (error) {
      announceError(error)
    } finally {
      grants.reload()
    }
  }

  return (
    <Loaded from={grants}>
      {(all) => (
        <div class="columns">
          <Card title="Rights on databases" isFlush>
            <Levels
              subject="Database"
              options={DATABASE_LEVELS}
              levels={Object.entries(all).map(([name, { permission }]) => [name, permission])}
              onChange={(name, level) => void grant(level, name)}
            />
          </Card>
          <Card
            title="Rights on collections"
            isFlush
            actions={
              <SelectField
                label="In the database"
                isBare
                options={Object.keys(all).filter((name) => name !== WILDCARD)}
                value={database}
                onChange={(database) => setParameters({ database })}
              />
            }
          >
            <Levels
              subject="Collection"
              options={COLLECTION_LEVELS}
              levels={Object.entries(attributeOf(all, database)?.collections ?? {}).filter(
                ([name]) => !name.startsWith('_'),
              )}
              onChange={(name, level) => void grant(level, database, name)}
            />
          </Card>
        </div>
      )}
    </Loaded>
  )
}

interface LevelsProps {
  subject: string
  options: Record<string, string>
  levels: [name: string, level: string][]
  onChange(this: void, name: string, level: string): void
}

function Levels({ subject, options, levels, onChange }: LevelsProps): VNode {
  const titleOf = (name: string): string => (name === WILDCARD ? `Any other ${subject.toLowerCase()}` : name)
  return (
    <Table
      label={`${subject} rights`}
      rows={levels}
      columns={[
        { title: subject, cell: ([name]) => (name === WILDCARD ? <em>{titleOf(name)}</em> : name) },
        {
          title: 'Level',
          kind: 'tight',
          cell: ([name, level]) => (
            <SelectField
              label={`Level for ${titleOf(name)}`}
              isBare
              options={options}
              value={level}
              onChange={(next) => onChange(name, next)}
            />
          ),
        },
      ]}
    />
  )
}
