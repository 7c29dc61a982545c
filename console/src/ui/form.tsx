import type { ComponentChildren, VNode } from 'preact'
import { useState } from 'preact/hooks'
import { Button } from './button.js'
import { Failure } from './states.js'

export interface FormProps {
  /** The label of the button that submits. */
  action: string
  isDestructive?: boolean
  /** What it throws is shown in the form. */
  onSubmit(this: void): unknown
  onCancel?(this: void): void
  children?: ComponentChildren
}

export function Form({ action, isDestructive, onSubmit, onCancel, children }: FormProps): VNode {
  const [{ isBusy, error }, setState] = useState<{ isBusy?: boolean; error?: unknown }>({})
  async function submit(event: Event): Promise<void> {
    event.preventDefault()
    if (isBusy) return
    setState({ isBusy: true })
    try {
      await onSubmit()
      setState({})
    } catch (thrown) {
      setState({ error: thrown })
    }
  }
  return (
    <form class="stack" onSubmit={(event) => void submit(event)}>
      {children}
      {error !== undefined && <Failure error={error} />}
      <div class="row form-actions">
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <button
          type="submit"
          class={`button ${isDestructive ? 'destructive' : 'primary'}`}
          aria-busy={isBusy}
        >
          {action}
        </button>
      </div>
    </form>
  )
}
