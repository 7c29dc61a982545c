import { Moon, Sun } from 'lucide-preact'
import type { VNode } from 'preact'
import { recall, remember } from '../lib/remembered.js'
import { Store, useStore } from '../lib/store.js'
import { IconButton } from '../ui/button.js'

const systemIsDark = matchMedia('(prefers-color-scheme: dark)')
const isDark = new Store(false)

/** The system's theme holds until the user picks one. */
function applyTheme(theme = recall('theme')): void {
  isDark.set(theme === null ? systemIsDark.matches : theme === 'dark')
  document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'
}

applyTheme()
systemIsDark.addEventListener('change', () => applyTheme())

export function ThemeSwitch(): VNode {
  const other = useStore(isDark) ? 'light' : 'dark'
  const pick = (): void => {
    remember('theme', other)
    applyTheme(other)
  }
  return <IconButton icon={other === 'dark' ? Moon : Sun} label={`Use the ${other} theme`} onClick={pick} />
}
