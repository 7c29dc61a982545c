import { BookOpen } from 'lucide-preact'
import type { VNode } from 'preact'
import { urlOf } from '../../api/http.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { confirm } from '../../ui/dialog.js'
import { Markdown } from '../../ui/markdown.js'
import { Card, Facts } from '../../ui/page.js'
import { Empty, Loaded, Notice } from '../../ui/states.js'
import { serviceLink } from './link.js'
import { missingSettings } from './settings.js'
import type { TabProps } from './tab.js'

export function Overview({ service, description, onChanged }: TabProps): VNode {
  const { db, mount } = service
  const { development, manifest = {}, path } = description
  const readme = useLoad(() => service.readme())
  const { data: missing = [] } = useLoad(() => missingSettings(service))

  async function toggleDevelopment(): Promise<void> {
    const message = 'Its error responses will show stack traces to anyone who calls it.'
    if (!development && !(await confirm({ title: 'Switch to development?', message, action: 'Switch' })))
      return
    await service.call(development ? 'DELETE' : 'POST', '/development')
    onChanged()
  }
  return (
    <>
      {missing.length > 0 && (
        <Notice tone="warning">
          The service does not answer until you{' '}
          <a href={serviceLink(db, mount, 'settings')}>set {missing.join(', ')}</a>.
        </Notice>
      )}
      <div class="with-aside">
        <Card title="README">
          <Loaded from={readme}>
            {(text) =>
              text ? <Markdown text={text} /> : <Empty icon={BookOpen} title="This service has no README" />
            }
          </Loaded>
        </Card>
        <div class="stack">
          <Card title="About">
            <Facts
              facts={{
                Description: manifest.description,
                Address: <code>{urlOf(db.prefix + mount)}</code>,
                Author: manifest.author,
                License: manifest.license,
                Folder: development && <code>{path}</code>,
              }}
            />
          </Card>
          <Card title="Development mode">
            <p class="hint">
              The service follows changes to its files, and its errors show where they came from.
            </p>
            <div class="row">
              <Button onClick={toggleDevelopment}>
                Switch to {development ? 'production' : 'development'}
              </Button>
            </div>
          </Card>
        </div>
      </div>
    </>
  )
}
