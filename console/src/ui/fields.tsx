import type { ComponentChildren, VNode } from 'preact'
import { useId, useState } from 'preact/hooks'

export interface Bound<T> {
  value: T
  onChange(this: void, value: T): void
}

type Binder<Values> = <Name extends keyof Values>(name: Name) => Bound<Values[Name]>

/** The state of a form, and a function that gives the props for one of its fields. */
export function useFields<Values extends object>(initial: Values): [Values, Binder<Values>] {
  const [values, setValues] = useState(initial)
  return [
    values,
    (name) => ({
      value: values[name],
      onChange: (value) => setValues((last) => ({ ...last, [name]: value })),
    }),
  ]
}

interface Labelled {
  label: string
  /** Where the surroundings explain the field, only a screen reader gets the label. */
  isBare?: boolean
  hint?: ComponentChildren
}

interface FieldProps extends Labelled {
  children: (control: { id: string; 'aria-describedby': string | undefined }) => VNode
}

function Field({ label, isBare, hint, children }: FieldProps): VNode {
  const id = useId()
  const hintId = hint ? `${id}-hint` : undefined
  return (
    <div class="field">
      <label for={id} class={isBare ? 'unseen' : undefined}>
        {label}
      </label>
      {children({ id, 'aria-describedby': hintId })}
      {hint && (
        <span id={hintId} class="hint">
          {hint}
        </span>
      )}
    </div>
  )
}

interface TextFieldProps extends Labelled, Bound<string> {
  type?: 'password' | 'search' | 'number'
  placeholder?: string
  autocomplete?: 'username' | 'current-password' | 'new-password'
  required?: boolean
  autofocus?: boolean
  readOnly?: boolean
  isCode?: boolean
  suggestions?: string[] | undefined
}

export function TextField(props: TextFieldProps): VNode {
  const { label, isBare, hint, onChange, isCode, suggestions, type, ...attributes } = props
  return (
    <Field label={label} isBare={isBare} hint={hint}>
      {(control) => (
        <>
          <input
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            class={isCode ? 'code' : undefined}
            {...({ type, step: 'any', list: suggestions && `${control.id}-list` } as object)}
            {...attributes}
            {...control}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
          {suggestions && (
            <datalist id={`${control.id}-list`}>
              {suggestions.map((value) => (
                <option key={value} value={value} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Field>
  )
}

interface SelectFieldProps extends Labelled, Bound<string> {
  /** Values, or labels by value. */
  options: readonly string[] | Record<string, string>
}

export function SelectField({ options, value, onChange, ...labelled }: SelectFieldProps): VNode {
  const entries = Object.entries(options).map(([key, label]) => [Array.isArray(options) ? label : key, label])
  return (
    <Field {...labelled}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
          {entries.map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  )
}

export const CheckField = ({ label, hint, value, onChange }: Labelled & Bound<boolean>): VNode => (
  <label class="check">
    <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
    <span>
      {label}
      {hint && <span class="hint">{hint}</span>}
    </span>
  </label>
)
