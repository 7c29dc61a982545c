import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { bracketMatching, foldGutter, foldKeymap, syntaxHighlighting } from '@codemirror/language'
import { lintKeymap } from '@codemirror/lint'
import { Annotation, EditorState, type Extension } from '@codemirror/state'
import { EditorView, keymap, lineNumbers, placeholder as showPlaceholder } from '@codemirror/view'
import { classHighlighter } from '@lezer/highlight'
import type { VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { typeOverSelection } from './type-over.js'

interface CodeEditorProps {
  label: string
  /** Read once, when the editor appears. */
  language: Extension
  value: string
  /** Without it, the text is read-only. */
  onChange?(this: void, value: string): void
  /** Called for Ctrl+Enter. */
  onSubmit?(this: void): void
  placeholder?: string
  size?: 'small' | 'medium' | 'large'
}

const FROM_PROPS = Annotation.define<true>()

/** CodeMirror writes a style element, which the content security policy admits by the page's nonce. */
const nonce = document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? ''

// Tab is not bound, so that it leaves the editor.
const COMMON: Extension = [
  EditorView.cspNonce.of(nonce),
  typeOverSelection,
  EditorView.lineWrapping,
  lineNumbers(),
  foldGutter(),
  history(),
  bracketMatching(),
  closeBrackets(),
  autocompletion({ icons: false }),
  syntaxHighlighting(classHighlighter),
  keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...foldKeymap, ...lintKeymap]),
]

export function CodeEditor(props: CodeEditorProps): VNode {
  const { label, language, value, onChange, placeholder, size = 'small' } = props
  const parent = useRef<HTMLDivElement>(null)
  const view = useRef<EditorView | null>(null)
  const latest = useRef(props)
  latest.current = props

  useLayoutEffect(() => {
    const submit = (): boolean => {
      latest.current.onSubmit?.()
      return latest.current.onSubmit !== undefined
    }
    const editor = new EditorView({
      parent: parent.current!,
      doc: value,
      extensions: [
        keymap.of([{ key: 'Mod-Enter', run: submit }]),
        COMMON,
        language,
        placeholder ? showPlaceholder(placeholder) : [],
        EditorState.readOnly.of(!onChange),
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          const isTyped = docChanged && !transactions.some((each) => each.annotation(FROM_PROPS))
          if (isTyped) latest.current.onChange?.(state.doc.toString())
        }),
      ],
    })
    view.current = editor
    return () => editor.destroy()
  }, [])

  useLayoutEffect(() => {
    const { doc } = view.current!.state
    if (doc.toString() === value) return
    view.current!.dispatch({
      changes: { from: 0, to: doc.length, insert: value },
      annotations: FROM_PROPS.of(true),
    })
  }, [value])

  return <div ref={parent} class={`editor ${size}`} />
}

/** An editor with a visible label, for a form. */
export const CodeField = ({ hint, ...props }: CodeEditorProps & { hint?: string | undefined }): VNode => (
  <div class="field">
    <span class="label" aria-hidden>
      {props.label}
    </span>
    <CodeEditor {...props} />
    {hint && <span class="hint">{hint}</span>}
  </div>
)
