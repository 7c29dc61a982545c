import type { VNode } from 'preact'
import { Method } from '../../ui/page.js'

interface RouteListProps {
  routes: { method: string; path: string; summary?: string | undefined }[]
  selected: number
  onSelect(this: void, index: number): void
}

export const RouteList = ({ routes, selected, onSelect }: RouteListProps): VNode => (
  <ul class="choices">
    {routes.map(({ method, path, summary }, index) => (
      <li key={index}>
        <button
          type="button"
          class="signature"
          aria-current={index === selected}
          onClick={() => onSelect(index)}
        >
          <Method name={method} />
          <span class="clipped">
            <span class="code">{path}</span>
            {summary && <span class="hint clipped">{summary}</span>}
          </span>
        </button>
      </li>
    ))}
  </ul>
)
