import type { VNode } from 'preact'
import { useLayoutEffect, useState } from 'preact/hooks'
import { CodeField } from '../../editor/code-editor.js'
import { json } from '../../editor/languages.js'
import { isObject, looseValue, pretty, type JsonObject } from '../../lib/json.js'

interface ObjectFieldProps {
  label: string
  hint: string
  placeholder?: string
  size?: 'large'
  initial: object | undefined
  /** Gets each well-formed state of the text. Undefined stands for no text. */
  onChange(this: void, value: JsonObject | undefined): void
  /** Gets a sentence while the text is not well-formed, and otherwise undefined. */
  onFault(this: void, fault: string | undefined): void
}

export function ObjectField({ initial, onChange, onFault, ...field }: ObjectFieldProps): VNode {
  const [text, setText] = useState(pretty(initial))
  useLayoutEffect(() => () => onFault(undefined), [])
  function change(typed: string): void {
    setText(typed)
    const value = typed.trim() === '' ? undefined : looseValue(typed)
    if (value !== undefined && !isObject(value)) return onFault(`${field.label} is not a JSON object.`)
    onFault(undefined)
    onChange(value)
  }
  return <CodeField {...field} language={json} value={text} onChange={change} />
}
