import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from 'lucide-preact'
import type { ComponentChildren, VNode } from 'preact'
import { ApiError } from '../api/http.js'
import { messageOf } from '../lib/json.js'
import type { Load } from '../lib/load.js'
import { Button } from './button.js'

export type Tone = 'info' | 'success' | 'warning' | 'danger'

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert }

export const Badge = ({ tone, children }: { tone?: Tone; children: ComponentChildren }): VNode => (
  <span class="badge" data-tone={tone}>
    {children}
  </span>
)

interface NoticeProps {
  tone: Tone
  actions?: ComponentChildren
  children: ComponentChildren
}

export function Notice({ tone, actions, children }: NoticeProps): VNode {
  const Icon = ICONS[tone]
  return (
    <div class="notice" data-tone={tone} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div>{children}</div>
      {actions}
    </div>
  )
}

export function Failure({ error, onRetry }: { error: unknown; onRetry?: () => void }): VNode {
  const [summary, ...detail] = messageOf(error).split('\n')
  return (
    <Notice tone="danger" actions={onRetry && <Button onClick={onRetry}>Try again</Button>}>
      {summary}
      {error instanceof ApiError && error.errorNum !== undefined && <small> Error {error.errorNum}</small>}
      {detail.length > 0 && <pre>{detail.join('\n')}</pre>}
    </Notice>
  )
}

export const Loading = ({ label = 'Loading…' }: { label?: string }): VNode => (
  <div class="loading" role="status">
    {label}
  </div>
)

interface EmptyProps {
  icon: LucideIcon
  title: string
  actions?: ComponentChildren
  children?: ComponentChildren
}

export const Empty = ({ icon: Icon, title, actions, children }: EmptyProps): VNode => (
  <div class="empty">
    <span class="emblem">
      <Icon aria-hidden />
    </span>
    <strong>{title}</strong>
    {children && <p>{children}</p>}
    {actions && <div class="row">{actions}</div>}
  </div>
)

interface LoadedProps<T> {
  from: Load<T>
  /** Shown in place of an empty list. */
  empty?: VNode
  children: (data: T) => ComponentChildren
}

/** Shows a load in whichever state it is. When a refresh fails, the last data stays under the error. */
export function Loaded<T>({ from: { data, error, reload }, empty, children }: LoadedProps<T>): VNode {
  const isEmpty = Array.isArray(data) && data.length === 0
  return (
    <>
      {error !== undefined && <Failure error={error} onRetry={reload} />}
      {data === undefined ? error === undefined && <Loading /> : isEmpty && empty ? empty : children(data)}
    </>
  )
}
