import { Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { linkWith, usePlace } from '../../app/location.js'
import { shortened } from '../../lib/format.js'
import { IconButton } from '../../ui/button.js'
import { confirm } from '../../ui/dialog.js'
import { Tabs } from '../../ui/page.js'
import { Loaded } from '../../ui/states.js'
import type { History } from './history.js'
import type { SavedQueries, SavedQuery } from './saved.js'

interface LibraryProps {
  saved: SavedQueries
  history: History
  onOpen(this: void, entry: SavedQuery | { query: string }): void
}

export function Library({ saved, history, onOpen }: LibraryProps): VNode {
  const { list = 'saved' } = usePlace().parameters

  async function remove(name: string): Promise<void> {
    const message = 'It is gone for all users of this database.'
    if (await confirm({ title: `Delete “${name}”?`, message, action: 'Delete' })) await saved.remove(name)
  }
  async function clearHistory(): Promise<void> {
    if (await confirm({ title: 'Clear the history?', message: 'Saved queries stay.', action: 'Clear' }))
      history.clear()
  }

  const savedList = (
    <Loaded from={saved} empty={<p class="hint">The queries that you save appear here.</p>}>
      {(entries) => (
        <ul class="choices">
          {entries.map((entry) => (
            <li key={entry.name}>
              <button type="button" onClick={() => onOpen(entry)}>
                <span class="clipped">{entry.name}</span>
              </button>
              <IconButton icon={Trash2} label={`Delete ${entry.name}`} onClick={() => remove(entry.name)} />
            </li>
          ))}
        </ul>
      )}
    </Loaded>
  )
  const historyList =
    history.queries.length === 0 ? (
      <p class="hint">The queries that you run appear here.</p>
    ) : (
      <ul class="choices">
        {history.queries.map((query) => (
          <li key={query}>
            <button type="button" title={shortened(query, 500)} onClick={() => onOpen({ query })}>
              <span class="clipped code">{shortened(query, 100)}</span>
            </button>
          </li>
        ))}
      </ul>
    )
  return (
    <section class="card library">
      <div class="card-head with-tabs">
        <Tabs
          label="Library"
          tabs={{ saved: 'Saved', history: 'History' }}
          current={list}
          linkOf={(list) => linkWith({ list })}
        />
        {list === 'history' && <IconButton icon={Trash2} label="Clear the history" onClick={clearHistory} />}
      </div>
      <div class="library-list">{list === 'history' ? historyList : savedList}</div>
    </section>
  )
}
