import { CircleAlert, CircleCheck, X } from 'lucide-preact'
import type { VNode } from 'preact'
import { messageOf } from '../lib/json.js'
import { Store, useStore } from '../lib/store.js'

const SUCCESS_SHOWN_MS = 4000
const MAX_SHOWN = 3

interface Toast {
  message: string
  isError: boolean
}

const toasts = new Store<Toast[]>([])

const dismiss = (toast: Toast): void => toasts.set(toasts.value.filter((other) => other !== toast))

const show = (toast: Toast): void =>
  toasts.set([...toasts.value.filter(({ message }) => message !== toast.message), toast].slice(-MAX_SHOWN))

export function announce(message: string): void {
  const toast = { message, isError: false }
  show(toast)
  setTimeout(() => dismiss(toast), SUCCESS_SHOWN_MS)
}

/** It stays until it is dismissed. */
export const announceError = (error: unknown): void => show({ message: messageOf(error), isError: true })

export const Toasts = (): VNode => (
  <div class="toasts" role="status">
    {useStore(toasts).map((toast) => (
      <div key={toast.message} class="toast" data-tone={toast.isError ? 'danger' : 'success'}>
        {toast.isError ? <CircleAlert aria-hidden /> : <CircleCheck aria-hidden />}
        <span>{toast.message}</span>
        <button type="button" class="button icon" aria-label="Dismiss" onClick={() => dismiss(toast)}>
          <X aria-hidden />
        </button>
      </div>
    ))}
  </div>
)
