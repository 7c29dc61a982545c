import { Waypoints } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { useDatabase, type Database } from '../../api/database.js'
import { path } from '../../api/http.js'
import { linkTo, setParameters, usePlace } from '../../app/location.js'
import { elementsOf, withVertices, type Elements } from '../../graph/elements.js'
import { GraphPicture } from '../../graph/picture.js'
import type { Json } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { TextField } from '../../ui/fields.js'
import { Form } from '../../ui/form.js'
import { Card, Page } from '../../ui/page.js'
import { Empty, Loaded } from '../../ui/states.js'
import { announceError } from '../../ui/toast.js'

export interface Graph {
  _key: string
  edgeDefinitions: { collection: string; from: string[]; to: string[] }[]
}

const FIRST_EDGES = 25
const NEIGHBOURS = 'FOR vertex, edge IN 0..1 ANY @start GRAPH @graph LIMIT 60 RETURN [vertex, edge]'

/** The surroundings of a vertex, or without one the first edges of each relation. */
async function startOf(db: Database, name: string, start: string): Promise<Elements> {
  if (start) return elementsOf(await db.rows(NEIGHBOURS, { graph: name, start }))
  const { graph } = await db.get<{ graph: Graph }>(path`/_api/gharial/${name}`)
  const edges = await Promise.all(
    graph.edgeDefinitions.map(({ collection }) =>
      db.rows<Json>('FOR edge IN @@collection LIMIT @count RETURN edge', {
        '@collection': collection,
        count: FIRST_EDGES,
      }),
    ),
  )
  return withVertices(db, elementsOf(edges))
}

export function GraphExplorer({ name }: { name: string }): VNode {
  const db = useDatabase()
  const { start = '' } = usePlace().parameters
  const [typed, setTyped] = useState(start)
  const first = useLoad(() => startOf(db, name, start), [start])
  const startForm = (
    <div class="inline-form">
      <Form action="Go" onSubmit={() => setParameters({ start: typed.trim() })}>
        <TextField
          label="Start vertex"
          isBare
          isCode
          placeholder="Start at collection/key"
          value={typed}
          onChange={setTyped}
        />
      </Form>
    </div>
  )
  return (
    <Page
      title={name}
      trail={[['Graphs', linkTo(db, 'graphs')]]}
      subtitle="Click a vertex to add its neighbours. Drag to move the view."
      actions={startForm}
    >
      <Card isFlush>
        <Loaded from={first}>
          {(elements) =>
            elements.vertices.size > 0 ? (
              <Growing key={start} graph={name} first={elements} />
            ) : (
              <Empty
                icon={Waypoints}
                title={start ? `There is no vertex ${start}` : 'This graph has no edges yet'}
              />
            )
          }
        </Loaded>
      </Card>
    </Page>
  )
}

function Growing({ graph, first }: { graph: string; first: Elements }): VNode {
  const db = useDatabase()
  const [elements, setElements] = useState(first)
  async function expand(start: string): Promise<void> {
    const rows = await db.rows<Json>(NEIGHBOURS, { graph, start })
    setElements((known) => {
      const grown = elementsOf(rows, known)
      return grown.edges.size > known.edges.size || grown.isPartial ? grown : known
    })
  }
  return (
    <div class="explorer">
      <GraphPicture elements={elements} onVertex={(id) => void expand(id).catch(announceError)} />
    </div>
  )
}
