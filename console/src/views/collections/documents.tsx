import { FileJson } from 'lucide-preact'
import type { VNode } from 'preact'
import type { Document } from '../../api/collections.js'
import { useDatabase } from '../../api/database.js'
import { linkTo, setParameters, usePlace } from '../../app/location.js'
import { attributeOf, looseValue } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { DocumentLink } from '../../ui/document-link.js'
import { SelectField, TextField, useFields } from '../../ui/fields.js'
import { Form } from '../../ui/form.js'
import { Card } from '../../ui/page.js'
import { Empty, Loaded } from '../../ui/states.js'
import { pageNumberOf, Pager, Table, type Column } from '../../ui/table.js'
import { attributeNames, valueColumns } from '../../ui/value-columns.js'

const PAGE_SIZE = 25

// A filter comes from the address, which anyone can write. So it picks from these and is never AQL itself.
const CONDITIONS: Record<string, string> = {
  ...Object.fromEntries(
    ['==', '!=', '<', '<=', '>', '>='].map((operator) => [operator, `d.@path ${operator} @value`]),
  ),
  contains: 'CONTAINS(LOWER(d.@path), LOWER(@value))',
  in: 'd.@path IN @value',
  has: '@value IN d.@path',
}

interface Filter {
  attribute: string
  operator: string
  value: string
}

function pageQuery(
  collection: string,
  { attribute, operator, value }: Filter,
  page: number,
): [string, object] {
  const condition = attribute && attributeOf(CONDITIONS, operator)
  const paging = { '@collection': collection, offset: (page - 1) * PAGE_SIZE, count: PAGE_SIZE + 1 }
  if (!condition) return ['FOR d IN @@collection SORT d._key LIMIT @offset, @count RETURN d', paging]
  const given = looseValue(value)
  return [
    `FOR d IN @@collection FILTER ${condition} LIMIT @offset, @count RETURN d`,
    {
      ...paging,
      path: attribute.split('.'),
      value: attribute === '_key' && typeof given === 'number' ? value : given,
    },
  ]
}

const KEY_COLUMN: Column<Document> = {
  title: '_key',
  kind: 'tight',
  cell: ({ _id, _key }) => <DocumentLink id={_id} text={_key} />,
}

export function Documents({ collection, count }: { collection: string; count: number }): VNode {
  const db = useDatabase()
  const { attribute = '', operator = '==', value = '', page: pageText } = usePlace().parameters
  const filter = { attribute, operator, value }
  const page = pageNumberOf(pageText)
  const documents = useLoad(
    () => db.rows<Document>(...pageQuery(collection, filter, page)),
    [filter, page, count],
  )
  const [typed, field] = useFields(filter)

  if (count === 0) {
    return (
      <Card>
        <Empty icon={FileJson} title="No documents yet">
          Add one with “New document”, or{' '}
          <a href={linkTo(db, 'collections', collection, 'import')}>import a file</a>.
        </Empty>
      </Card>
    )
  }
  return (
    <Card isFlush>
      <div class="card-head inline-form">
        <Form action="Filter" onSubmit={() => setParameters({ ...typed, page: undefined })}>
          <TextField
            label="Attribute"
            isBare
            isCode
            placeholder="attribute.path"
            suggestions={attributeNames(documents.data ?? [])}
            {...field('attribute')}
          />
          <SelectField label="Operator" isBare options={Object.keys(CONDITIONS)} {...field('operator')} />
          <TextField label="Value" isBare isCode placeholder="text or JSON" {...field('value')} />
        </Form>
      </div>
      <Loaded
        from={documents}
        empty={page === 1 ? <Empty icon={FileJson} title="No document matches" /> : undefined}
      >
        {(found) => {
          const rows = found.slice(0, PAGE_SIZE)
          return (
            <>
              <Table
                label="Documents"
                columns={[KEY_COLUMN, ...valueColumns(rows, ['_key', '_id', '_rev'])]}
                rows={rows}
              />
              <Pager
                page={page}
                pageSize={PAGE_SIZE}
                shown={rows.length}
                total={attribute ? undefined : count}
                hasMore={found.length > PAGE_SIZE}
                onChange={(page) => setParameters({ page })}
              />
            </>
          )
        }}
      </Loaded>
    </Card>
  )
}
