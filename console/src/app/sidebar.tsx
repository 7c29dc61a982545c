import { LogOut, Menu, X } from 'lucide-preact'
import type { VNode } from 'preact'
import { useContext, useState } from 'preact/hooks'
import type { Database } from '../api/database.js'
import { Databases } from '../api/databases.js'
import { logOut } from '../api/session.js'
import { IconButton } from '../ui/button.js'
import { SelectField } from '../ui/fields.js'
import { linkTo } from './location.js'
import { SECTION_GROUPS } from './sections.js'
import { ThemeSwitch } from './theme.js'

interface SidebarProps {
  db: Database | undefined
  section: string
  user: string | undefined
}

export function Sidebar({ db, section, user }: SidebarProps): VNode {
  const names = useContext(Databases).all.map(({ name }) => name)
  const [isOpen, setOpen] = useState(false)
  return (
    <header class="sidebar" data-open={isOpen}>
      <div class="brand">
        <img src="icon.svg" alt="" width="26" height="26" />
        Reynard
        <IconButton
          icon={isOpen ? X : Menu}
          label="Menu"
          isExpanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        />
      </div>
      <SelectField
        label="Database"
        options={db ? names : ['', ...names]}
        value={db?.name ?? ''}
        onChange={(name) => (location.hash = linkTo({ name }, section))}
      />
      <nav aria-label="Sections">
        {db &&
          Object.entries(SECTION_GROUPS).map(([group, sections]) => (
            <div key={group} role="group" aria-label={group}>
              <span class="eyebrow">{group}</span>
              {sections.map(({ path, title, icon: Icon }) => (
                <a
                  key={path}
                  href={linkTo(db, path)}
                  aria-current={path === section && 'page'}
                  onClick={() => setOpen(false)}
                >
                  <Icon aria-hidden />
                  {title}
                </a>
              ))}
            </div>
          ))}
      </nav>
      <div class="account">
        <span class="clipped">{user ?? 'No authentication'}</span>
        <ThemeSwitch />
        {user !== undefined && <IconButton icon={LogOut} label="Log out" onClick={logOut} />}
      </div>
    </header>
  )
}
