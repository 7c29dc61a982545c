import type { LucideIcon } from 'lucide-preact'
import type { ComponentChildren, VNode } from 'preact'
import { useState } from 'preact/hooks'
import { announceError } from './toast.js'

interface Pressable {
  /** While a promise that it gives is pending, the button is busy. A failure is announced. */
  onClick(this: void): unknown
  disabled?: boolean
}

function usePress({ onClick, disabled }: Pressable): object {
  const [isBusy, setBusy] = useState(false)
  async function press(): Promise<void> {
    if (isBusy) return
    try {
      const work = onClick()
      if (work instanceof Promise) setBusy(true)
      await work
    } catch (error) {
      announceError(error)
    } finally {
      setBusy(false)
    }
  }
  return { type: 'button', disabled, 'aria-busy': isBusy, onClick: () => void press() }
}

interface ButtonProps extends Pressable {
  icon?: LucideIcon
  kind?: 'primary' | 'danger'
  children: ComponentChildren
}

export const Button = ({ icon: Icon, kind, children, ...pressable }: ButtonProps): VNode => (
  <button class={`button ${kind ?? ''}`} {...usePress(pressable)}>
    {Icon && <Icon aria-hidden />}
    {children}
  </button>
)

interface IconButtonProps extends Pressable {
  icon: LucideIcon
  label: string
  isExpanded?: boolean
}

export const IconButton = ({ icon: Icon, label, isExpanded, ...pressable }: IconButtonProps): VNode => (
  <button
    class="button icon"
    aria-label={label}
    title={label}
    aria-expanded={isExpanded}
    {...usePress(pressable)}
  >
    <Icon aria-hidden />
  </button>
)
