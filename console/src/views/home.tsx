import { ArrowRight, Package, Route, SquareTerminal, Table2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { listCollections } from '../api/collections.js'
import { useDatabase, type Database } from '../api/database.js'
import { urlOf } from '../api/http.js'
import { listServices } from '../api/services.js'
import { linkTo } from '../app/location.js'
import { formatNumber } from '../lib/format.js'
import { useLoad } from '../lib/load.js'
import { Card, Page } from '../ui/page.js'
import { Loaded } from '../ui/states.js'

const STEPS = [
  {
    icon: Route,
    title: 'Build an API without code',
    text: 'Describe a route in a form, write its AQL, and call it a minute later.',
    section: 'services',
    parameters: '?dialog=create',
  },
  {
    icon: Package,
    title: 'Install a Foxx service',
    text: 'Drop the zip of a service that ran on ArangoDB. It runs here as it is.',
    section: 'services',
    parameters: '?dialog=install',
  },
  {
    icon: Table2,
    title: 'Bring your data',
    text: 'Create a collection, then drop a JSON, JSON Lines or CSV file on it.',
    section: 'collections',
    parameters: '?dialog=create',
  },
  {
    icon: SquareTerminal,
    title: 'Ask a question',
    text: 'Write AQL with completion, and see the answer as a table or a graph.',
    section: 'queries',
    parameters: '',
  },
]

/** Counts by section. Only those who may change a database may list its services. */
async function inventoryOf(db: Database): Promise<[section: string, count: number][]> {
  const [services, collections, { graphs }, functions] = await Promise.all([
    db.isWritable ? listServices(db) : undefined,
    listCollections(db),
    db.get<{ graphs: unknown[] }>('/_api/gharial'),
    db.result<unknown[]>('/_api/aqlfunction'),
  ])
  return Object.entries({ services, collections, graphs, functions }).flatMap(([section, list]) =>
    list ? [[section, list.length]] : [],
  )
}

export function HomeView(): VNode {
  const db = useDatabase()
  const inventory = useLoad(() => inventoryOf(db))
  const connection = `import { Database } from 'arangojs'

const db = new Database({
  url: ${JSON.stringify(urlOf(''))},
  databaseName: ${JSON.stringify(db.name)},
  auth: { username, password },
})`
  return (
    <Page title="Welcome to Reynard" subtitle={`You are in the database ${db.name}.`}>
      <Loaded from={inventory}>
        {(counts) => (
          <div class="tiles">
            {counts.map(([section, count]) => (
              <a key={section} class="card stat" href={linkTo(db, section)}>
                <span class="eyebrow">{section}</span>
                <strong>{formatNumber(count)}</strong>
              </a>
            ))}
          </div>
        )}
      </Loaded>
      <h2>What to do next</h2>
      <div class="tiles">
        {STEPS.map(({ icon: Icon, title, text, section, parameters }) => (
          <a key={title} class="card step" href={linkTo(db, section) + parameters}>
            <span class="emblem">
              <Icon aria-hidden />
            </span>
            <strong>{title}</strong>
            <span>{text}</span>
            <ArrowRight aria-hidden />
          </a>
        ))}
      </div>
      <Card title="Connect from your code">
        <p>The server speaks ArangoDB’s HTTP API, so its drivers connect as they are.</p>
        <pre>{connection}</pre>
      </Card>
    </Page>
  )
}
