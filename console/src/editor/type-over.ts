import type { Transaction } from '@codemirror/state'
import { EditorView } from '@codemirror/view'

/** The editor learns of a selection by an event, which may come after the input. */
function adoptSelection(view: EditorView): void {
  const selection = getSelection()
  if (!view.state.selection.main.empty || !selection || selection.isCollapsed) return
  const { startContainer, startOffset, endContainer, endOffset } = selection.getRangeAt(0)
  const [anchor, head] = [view.posAtDOM(startContainer, startOffset), view.posAtDOM(endContainer, endOffset)]
  view.dispatch({ selection: { anchor, head } })
}

/** Left to itself, Chromium types over highlighted text with an inline style, which the page's policy refuses. */
export const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || data === null || view.state.readOnly) return false
    adoptSelection(view)
    const { state } = view
    const { from, to, empty } = state.selection.main
    if (empty) return false
    const typed = (): Transaction =>
      state.update(state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true })
    const isHandled = state
      .facet(EditorView.inputHandler)
      .some((handle) => handle(view, from, to, data, typed))
    if (!isHandled) view.dispatch(typed())
    return true
  },
})
