import type { VNode } from 'preact'
import { useDatabase } from '../api/database.js'
import { linkTo } from '../app/location.js'

export function DocumentLink({ id, text = id }: { id: string; text?: string }): VNode {
  const [collection = '', key = ''] = id.split('/')
  return (
    <a class="code" href={linkTo(useDatabase(), 'collections', collection, 'documents', key)}>
      {text}
    </a>
  )
}
