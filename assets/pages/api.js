// Shows the OpenAPI description that lies beside this file, with a form to try each operation.
// Whatever comes from the service goes into the page as text.

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties)
  node.append(...children.flat().filter(Boolean))
  return node
}

const prose = (text) => text && element('p', { className: 'prose' }, text)
const field = (label, control, hint) =>
  element('label', {}, element('span', {}, label), control, hint && element('small', {}, hint))
const asJson = (value) => JSON.stringify(value, null, 2)

function exampleOf(schema = {}) {
  if ('default' in schema) return schema.default
  if (schema.enum) return schema.enum[0]
  if (schema.anyOf) return exampleOf(schema.anyOf[0])
  switch ([schema.type].flat()[0]) {
    case 'string':
      return ''
    case 'number':
    case 'integer':
      return Math.max(0, schema.minimum ?? 0)
    case 'boolean':
      return false
    case 'array':
      return []
    default:
      return Object.fromEntries(
        Object.entries(schema.properties ?? {}).map(([name, it]) => [name, exampleOf(it)]),
      )
  }
}

const schemaView = (schema = {}) =>
  Object.keys(schema).length > 0 &&
  element(
    'details',
    { className: 'schema' },
    element('summary', {}, 'Schema'),
    element('pre', {}, asJson(schema)),
  )

function parameterControl({ required, schema }) {
  const choices = schema.enum ?? (schema.type === 'boolean' ? [true, false] : undefined)
  if (!choices) return element('input', { required, placeholder: schema.default ?? '' })
  const options = ['', ...choices].map((choice) => element('option', {}, String(choice)))
  return element('select', { required }, options)
}

/** Each part of a form gives its `view`, and `apply(request)` to put what was entered into a request. */
function parameterPart(parameter) {
  const { name, schema, required, description } = parameter
  const control = parameterControl(parameter)
  const facts = [parameter.in, [schema.type].flat().join(' or '), required && 'required'].filter(Boolean)
  return {
    view: field(name, control, [facts.join(', '), description].filter(Boolean).join('. ')),
    apply(request) {
      const { value } = control
      if (value === '') return
      if (parameter.in === 'header') request.headers.set(name, value)
      else if (parameter.in === 'path')
        request.path = request.path.replace(`{${name}}`, encodeURIComponent(value))
      else
        for (const item of schema.type === 'array' ? value.split(',') : [value])
          request.query.append(name, item)
    },
  }
}

function wildcardPart() {
  const control = element('input')
  return {
    view: field('*', control, 'The rest of the path'),
    apply: (request) => (request.path = request.path.slice(0, -1) + encodeURI(control.value)),
  }
}

function bodyPart({ content, description }) {
  const [type, { schema }] = Object.entries(content)[0]
  const control = element('textarea', { rows: 6, spellcheck: false })
  if (type.includes('json')) control.value = asJson(exampleOf(schema))
  return {
    view: [field('Body', control, [type, description].filter(Boolean).join('. ')), schemaView(schema)],
    apply(request) {
      request.headers.set('content-type', type)
      request.body = control.value
    },
  }
}

function credentialsPart([id, scheme]) {
  const control = element('input', { type: 'password', autocomplete: 'off' })
  const hint = { http: 'user:password', apiKey: scheme.name, oauth2: 'Access token' }[scheme.type]
  return {
    view: field(id, control, [hint, scheme.description].filter(Boolean).join('. ')),
    apply({ headers, query }) {
      const { value } = control
      if (value === '') return
      if (scheme.type === 'apiKey') (scheme.in === 'query' ? query : headers).set(scheme.name, value)
      else if (scheme.type === 'oauth2') headers.set('authorization', `Bearer ${value}`)
      else
        headers.set('authorization', `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(value)))}`)
    },
  }
}

async function showAnswer(output, url, options) {
  const response = await fetch(url, options)
  const headers = [...response.headers].map((pair) => pair.join(': ')).join('\n')
  const body = element('pre')
  output.replaceChildren(
    element('p', {}, element('strong', {}, `${response.status} ${response.statusText}`), ` ${url}`),
    element(
      'details',
      { className: 'schema' },
      element('summary', {}, 'Headers'),
      element('pre', {}, headers),
    ),
    body,
  )
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader()
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader.read())
    body.append(chunk.value)
  try {
    body.textContent = asJson(JSON.parse(body.textContent))
  } catch {
    // Not JSON, so it stays as it came.
  }
}

function tryForm({ path, method, parameters, requestBody }, { baseUrl, credentials }) {
  const parts = [
    path.endsWith('*') && wildcardPart(),
    ...parameters.map(parameterPart),
    requestBody && bodyPart(requestBody),
  ].filter(Boolean)
  const output = element('output')
  let running

  async function onsubmit(event) {
    event.preventDefault()
    running?.abort()
    const { signal } = (running = new AbortController())
    try {
      const request = { path, query: new URLSearchParams(), headers: new Headers() }
      for (const part of [...credentials, ...parts]) part.apply(request)
      const url = [baseUrl + request.path, String(request.query)].filter(Boolean).join('?')
      await showAnswer(output, url, { method, headers: request.headers, body: request.body, signal })
    } catch (error) {
      if (!signal.aborted) output.replaceChildren(element('p', { className: 'failure' }, error.message))
    }
  }
  return element(
    'form',
    { onsubmit },
    parts.flatMap((part) => part.view),
    element('button', {}, 'Send'),
    output,
  )
}

const responseView = ([status, { description, content = {} }]) =>
  element(
    'li',
    {},
    element('strong', {}, status),
    ` ${description}`,
    schemaView(Object.values(content)[0]?.schema),
  )

function operationView(operation, service) {
  const { method, path, summary, description, deprecated, responses } = operation
  return element(
    'details',
    { className: 'operation' },
    element(
      'summary',
      {},
      element('span', { className: `method ${method}` }, method),
      element(deprecated ? 'del' : 'code', {}, path),
      element('span', { className: 'muted' }, summary, deprecated && ' (deprecated)'),
    ),
    prose(description),
    tryForm(operation, service),
    element('h3', {}, 'Responses'),
    element('ul', {}, Object.entries(responses).map(responseView)),
  )
}

function operationsByTag(paths) {
  const groups = new Map()
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      for (const tag of operation.tags ?? ['Routes']) {
        groups.set(tag, [...(groups.get(tag) ?? []), { ...operation, path, method: method.toUpperCase() }])
      }
    }
  }
  return [...groups]
}

function pageOf({ info, servers, paths, components }) {
  const credentials = Object.entries(components.securitySchemes).map(credentialsPart)
  const service = { baseUrl: servers[0].url, credentials }
  const link = (file, text) => element('a', { href: file + location.search }, text)
  const groups = operationsByTag(paths)
  document.title = `${info.title || service.baseUrl} API`
  return [
    element('h1', {}, info.title || service.baseUrl, element('small', {}, ` ${info.version}`)),
    prose(info.description),
    element(
      'nav',
      {},
      element('code', {}, service.baseUrl),
      link('openapi.json', 'OpenAPI 3.1'),
      link('swagger.json', 'Swagger 2'),
    ),
    credentials.length > 0 &&
      element(
        'section',
        {},
        element('h2', {}, 'Credentials'),
        credentials.map((part) => part.view),
      ),
    groups.length === 0 && prose('This service has no routes.'),
    ...groups.map(([tag, operations]) =>
      element(
        'section',
        {},
        element('h2', {}, tag),
        operations.map((it) => operationView(it, service)),
      ),
    ),
  ].filter(Boolean)
}

const main = document.querySelector('main')
try {
  const response = await fetch(`openapi.json${location.search}`)
  if (!response.ok) throw new Error(`${response.status} ${await response.text()}`)
  main.replaceChildren(...pageOf(await response.json()))
} catch (error) {
  main.replaceChildren(
    element('p', { className: 'failure' }, `The description did not load: ${error.message}`),
  )
}
