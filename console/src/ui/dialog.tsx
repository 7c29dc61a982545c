import type { ComponentChildren, VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { Store, useStore } from '../lib/store.js'
import { Form, type FormProps } from './form.js'

interface ModalProps {
  label: string
  class: string
  /** Without it, the modal cannot be dismissed. */
  onClose?(this: void): void
  children: ComponentChildren
}

export function Modal({ label, class: className, onClose, children }: ModalProps): VNode {
  const element = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => {
    const dialog = element.current
    dialog?.showModal()
    // Closing gives the focus back to where it was.
    return () => dialog?.close()
  }, [])
  const closed = (): void => (onClose ? onClose() : element.current?.showModal())
  return (
    <dialog
      ref={element}
      class={className}
      aria-label={label}
      onClose={() => element.current?.isConnected && closed()}
    >
      {children}
    </dialog>
  )
}

interface FormDialogProps extends Omit<FormProps, 'onCancel'> {
  title: string
  isWide?: boolean
  onClose(this: void): void
}

/** A form in a modal, which closes once `onSubmit` has succeeded. */
export function FormDialog({ title, isWide, onClose, onSubmit, ...form }: FormDialogProps): VNode {
  async function submit(): Promise<void> {
    await onSubmit()
    onClose()
  }
  return (
    <Modal label={title} class={isWide ? 'dialog wide' : 'dialog'} onClose={onClose}>
      <h2>{title}</h2>
      <Form {...form} onSubmit={submit} onCancel={onClose} />
    </Modal>
  )
}

interface Question {
  title: string
  message: string
  action: string
}

const asked = new Store<(Question & { answer(this: void, agrees: boolean): void }) | undefined>(undefined)

/** Asks before something that cannot be undone. */
export async function confirm(question: Question): Promise<boolean> {
  const agrees = await new Promise<boolean>((answer) => asked.set({ ...question, answer }))
  asked.set(undefined)
  return agrees
}

export function Confirmation(): VNode | null {
  const question = useStore(asked)
  if (!question) return null
  const { title, message, action, answer } = question
  return (
    <FormDialog
      title={title}
      action={action}
      isDestructive
      onSubmit={() => answer(true)}
      onClose={() => answer(false)}
    >
      <p>{message}</p>
    </FormDialog>
  )
}
