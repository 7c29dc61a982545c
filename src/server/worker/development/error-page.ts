import { existsSync, readFileSync } from 'node:fs'
import { isAbsolute, relative } from 'node:path'
import type { HttpRequest, HttpResponse } from '../../../http/message.js'

const CONTEXT_LINES = 5

const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
  h1 { font-size: 1.4rem; white-space: pre-wrap; overflow-wrap: anywhere }
  h2 { font-size: 1rem; overflow-wrap: anywhere }
  pre { padding: 1rem; overflow-x: auto; border-radius: 6px; background: #8882; font-size: 0.85rem }
  mark { display: inline-block; min-width: 100%; color: inherit; background: #f445 }`

const escape = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

/** The stack trace that a service in development mode puts in its error body. */
function traceIn({ status, body }: HttpResponse): string[] | undefined {
  if (status < 500 || typeof body !== 'string') return undefined
  try {
    const { stacktrace } = JSON.parse(body) as { stacktrace?: unknown }
    return Array.isArray(stacktrace) && stacktrace.length > 0 ? stacktrace.map(String) : undefined
  } catch {
    return undefined
  }
}

/** The lines around the innermost call in the service's own code. */
function codeFrame(trace: string[], serviceFolder: string): string {
  for (const entry of trace) {
    const [, file = '', number] = /^\s+at (?:.*? \()?(.+?):(\d+)(?::\d+)?\)?$/.exec(entry) ?? []
    if (!isServiceFile(file, serviceFolder)) continue
    const faulty = Number(number)
    const first = Math.max(faulty - CONTEXT_LINES, 1)
    const lines = readFileSync(file, 'utf8')
      .split(/\r?\n/)
      .slice(first - 1, faulty + CONTEXT_LINES)
    const rows = lines.map((line, offset) => {
      const row = `${String(first + offset).padStart(4)}  ${escape(line)}`
      return first + offset === faulty ? `<mark>${row}</mark>` : row
    })
    return `<h2>${escape(file)}:${faulty}</h2><pre>${rows.join('\n')}</pre>`
  }
  return ''
}

/** An error's message may hold a client's text, so a line that looks like a call is not trusted to be one. */
function isServiceFile(file: string, serviceFolder: string): boolean {
  const path = relative(serviceFolder, file)
  if (!isAbsolute(file) || isAbsolute(path) || /^\.\.|(^|[\\/])node_modules[\\/]/.test(path)) return false
  return /\.[cm]?[jt]s$/.test(path) && existsSync(file)
}

/** Turns a service's fault into a page with its code, if a browser asked. */
export function withErrorPage(
  request: HttpRequest,
  response: HttpResponse,
  serviceFolder: string,
): HttpResponse {
  const trace = request.headers.accept?.includes('text/html') ? traceIn(response) : undefined
  if (!trace) return response
  const title = escape(trace[0]!)
  const body = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<style>${STYLE}</style>
<p>${escape(`${request.method} ${request.url}`)} failed with status ${response.status}.</p>
<h1>${title}</h1>
${codeFrame(trace, serviceFolder)}
<h2>Stack trace</h2>
<pre>${escape(trace.join('\n'))}</pre>
</html>`
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
  }
  return { ...response, headers, body }
}
