import { Maximize, ZoomIn, ZoomOut } from 'lucide-preact'
import type { VNode } from 'preact'
import { useMemo, useRef, useState } from 'preact/hooks'
import { counted, shortened } from '../lib/format.js'
import { pretty, type JsonObject } from '../lib/json.js'
import { CodeEditor } from '../editor/code-editor.js'
import { json } from '../editor/languages.js'
import { IconButton } from '../ui/button.js'
import { DocumentLink } from '../ui/document-link.js'
import { collectionOf, labelOf, type Elements } from './elements.js'
import { boundsOf, layOut, type Layout, type Point } from './layout.js'

const RADIUS = 12
const COLOURS = 6
const ZOOM_STEP = 1.4
const WHOLE = { x: 0, y: 0, zoom: 1 }

/** It bends to one side, so that edges in opposite directions stay apart. */
function curve(from: Point, to: Point): string {
  if (from === to) return `M${from.x - 6} ${from.y - RADIUS}c-22 -38 34 -38 13 -2`
  const [dx, dy] = [to.x - from.x, to.y - from.y]
  const bend = { x: from.x + dx / 2 - dy / 10, y: from.y + dy / 2 + dx / 10 }
  const short = (RADIUS + 3) / (Math.hypot(to.x - bend.x, to.y - bend.y) || 1)
  return `M${from.x} ${from.y}Q${bend.x} ${bend.y} ${to.x - (to.x - bend.x) * short} ${to.y - (to.y - bend.y) * short}`
}

interface GraphPictureProps {
  elements: Elements
  onVertex?(this: void, id: string): void
}

export function GraphPicture({ elements, onVertex }: GraphPictureProps): VNode {
  const { vertices, edges, isPartial } = elements
  const lastLayout = useRef<Layout | undefined>(undefined)
  const layout = useMemo(() => (lastLayout.current = layOut(elements, lastLayout.current)), [elements])
  const [camera, setCamera] = useState(WHOLE)
  const [selected, setSelected] = useState<JsonObject | undefined>(undefined)

  const bounds = boundsOf(layout)
  const [width, height] = [bounds.width / camera.zoom, bounds.height / camera.zoom]
  const viewBox = [bounds.x + camera.x - width / 2, bounds.y + camera.y - height / 2, width, height].join(' ')
  const collections = [...new Set([...vertices.keys()].map(collectionOf))]
  const colourOf = (collection: string): number => collections.indexOf(collection) % COLOURS
  const zoomBy = (factor: number): void => setCamera({ ...camera, zoom: camera.zoom * factor })

  function pan(event: PointerEvent): void {
    if (event.buttons !== 1) return
    const scale = (event.currentTarget as SVGSVGElement).getScreenCTM()?.a ?? 1
    setCamera((last) => ({
      ...last,
      x: last.x - event.movementX / scale,
      y: last.y - event.movementY / scale,
    }))
  }

  function pick(id: string, vertex: JsonObject): void {
    setSelected(vertex)
    onVertex?.(id)
  }

  return (
    <div class="graph">
      <div class="graph-canvas">
        <svg viewBox={viewBox} role="group" aria-label="Graph" onPointerMove={pan}>
          <marker
            id="arrow"
            viewBox="0 0 10 10"
            refX="8"
            refY="5"
            markerWidth="5.5"
            markerHeight="5.5"
            orient="auto"
          >
            <path d="M0 0L10 5L0 10z" />
          </marker>
          {[...edges].map(([key, edge]) => (
            <path
              key={key}
              class="edge"
              data-near={
                selected !== undefined &&
                [edge._id, edge._from, edge._to].some((id) => id && id === selected._id)
              }
              d={curve(layout.get(edge._from)!, layout.get(edge._to)!)}
              marker-end="url(#arrow)"
              onClick={() => setSelected(edge)}
            />
          ))}
          {[...vertices].map(([id, vertex]) => (
            <g
              key={id}
              class="vertex"
              data-colour={colourOf(collectionOf(id))}
              transform={`translate(${layout.get(id)!.x} ${layout.get(id)!.y})`}
              role="button"
              tabindex={0}
              aria-pressed={id === selected?._id}
              onClick={() => pick(id, vertex)}
              onKeyDown={(event) => (event.key === 'Enter' || event.key === ' ') && pick(id, vertex)}
            >
              <circle r={RADIUS} />
              <text y={RADIUS + 15}>{shortened(labelOf(id, vertex), 24)}</text>
            </g>
          ))}
        </svg>
        <div class="graph-legend">
          {collections.map((name) => (
            <span key={name} class="swatch" data-colour={colourOf(name)}>
              {name}
            </span>
          ))}
          <span>
            {isPartial && 'Only the first '}
            {counted(vertices.size, 'vertex', 'vertices')} and {counted(edges.size, 'edge')}
          </span>
        </div>
        <div class="graph-controls">
          <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoomBy(ZOOM_STEP)} />
          <IconButton icon={ZoomOut} label="Zoom out" onClick={() => zoomBy(1 / ZOOM_STEP)} />
          <IconButton icon={Maximize} label="Show all" onClick={() => setCamera(WHOLE)} />
        </div>
      </div>
      {selected && (
        <div class="graph-detail">
          {typeof selected._id === 'string' && <DocumentLink id={selected._id} />}
          <CodeEditor label="Selected document" language={json} value={pretty(selected)} />
        </div>
      )}
    </div>
  )
}
