const INTROSPECTION = `
  { __schema { types { kind name description enumValues { name } inputFields { ...Input }
      fields { name type { ...Type } args { ...Input } } possibleTypes { name } } } }
  fragment Input on __InputValue { name type { ...Type } }
  fragment Type on __Type { kind name ofType { kind name ofType { kind name ofType { kind name } } } }`

const KEYWORDS = {
  OBJECT: 'type',
  INTERFACE: 'interface',
  INPUT_OBJECT: 'input',
  ENUM: 'enum',
  UNION: 'union',
}

async function ask(parameters) {
  const response = await fetch(location.pathname, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'application/json' },
    body: JSON.stringify(parameters),
  })
  return response.json()
}

const typeText = (type) =>
  type?.kind === 'NON_NULL'
    ? `${typeText(type.ofType)}!`
    : type?.kind === 'LIST'
      ? `[${typeText(type.ofType)}]`
      : (type?.name ?? '…')

const memberText = ({ name, args, type }) =>
  name + (args?.length ? `(${args.map(memberText).join(', ')})` : '') + (type ? `: ${typeText(type)}` : '')

function definitionText({ kind, name, description, fields, inputFields, enumValues, possibleTypes }) {
  const members = (fields ?? inputFields ?? enumValues ?? possibleTypes).map((it) => `  ${memberText(it)}\n`)
  return `${description?.replace(/^/gm, '# ').concat('\n') ?? ''}${KEYWORDS[kind]} ${name} {\n${members.join('')}}`
}

async function show(id, produce) {
  document.getElementById(id).textContent = await produce().catch((error) => error.message)
}

const form = document.querySelector('form')
for (const [name, value] of new URLSearchParams(location.search)) {
  const control = form.elements.namedItem(name)
  if (control) control.value = value
}
form.addEventListener('submit', (event) => {
  event.preventDefault()
  void show('result', async () => JSON.stringify(await ask(Object.fromEntries(new FormData(form))), null, 2))
})
form.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) form.requestSubmit()
})

await show('schema', async () => {
  const { data, errors } = await ask({ query: INTROSPECTION })
  if (!data) throw new Error(errors?.[0].message ?? 'The schema could not be read.')
  const own = data.__schema.types.filter(({ kind, name }) => kind in KEYWORDS && !name.startsWith('__'))
  return own.map(definitionText).join('\n\n')
})
