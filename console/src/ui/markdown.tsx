import { Lexer, type MarkedToken, type Token } from 'marked'
import { h, type ComponentChildren, type VNode } from 'preact'

const SAFE_LINK = /^(https?:\/\/|mailto:)/i

/** The page has a heading of its own, and so has the card around the text. */
const TOP_HEADING = 3

const draw = (tokens: Token[]): ComponentChildren[] => (tokens as MarkedToken[]).map(drawToken)

function drawToken(token: MarkedToken): ComponentChildren {
  switch (token.type) {
    case 'heading':
      return h(`h${Math.min(token.depth + TOP_HEADING - 1, 6)}`, null, draw(token.tokens))
    case 'paragraph':
      return <p>{draw(token.tokens)}</p>
    case 'blockquote':
    case 'strong':
    case 'em':
    case 'del':
      return h(token.type, null, draw(token.tokens))
    case 'hr':
    case 'br':
      return h(token.type, null)
    case 'code':
      return <pre>{token.text}</pre>
    case 'codespan':
      return <code>{token.text}</code>
    case 'list':
      return h(token.ordered ? 'ol' : 'ul', null, draw(token.items))
    case 'list_item':
      return <li>{draw(token.tokens)}</li>
    case 'table':
      return (
        <table>
          <thead>{h('tr', null, ...token.header.map((cell) => <th>{draw(cell.tokens)}</th>))}</thead>
          <tbody>
            {token.rows.map((row) => h('tr', null, ...row.map((cell) => <td>{draw(cell.tokens)}</td>)))}
          </tbody>
        </table>
      )
    case 'link':
      if (!SAFE_LINK.test(token.href)) return draw(token.tokens)
      return (
        <a href={token.href} target="_blank" rel="noreferrer">
          {draw(token.tokens)}
        </a>
      )
    case 'text':
      return token.tokens ? draw(token.tokens) : token.text
    case 'escape':
    case 'image':
      return token.text
    case 'space':
    case 'def':
      return null
    default:
      return token.raw
  }
}

/** Builds elements from the tokens, never from HTML. So markup stays text, and no image is loaded. */
export const Markdown = ({ text }: { text: string }): VNode => (
  <div class="prose">{draw(Lexer.lex(text))}</div>
)
