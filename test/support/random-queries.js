// Seeded documents, indexes and queries. Each query has one right answer, up to the order of its rows
// unless it is `ordered`, and up to values that AQL holds equal.

const STRINGS = [
  '',
  'a',
  'A',
  'ab',
  'Ab',
  'abc',
  'b',
  'é',
  'e',
  'É',
  'ß',
  'ss',
  '10',
  '9',
  'true',
  '日本',
  '😀',
  'a😀',
  'k1',
]
const NUMBERS = [0, 1, 2, 3, -1, 1.5, 10, 12, 1e15]
const FIELDS = ['a', 'b', 'c', 'o.x']
const COMPARISONS = ['==', '==', '==', '!=', '<', '<=', '>', '>=']
const KEY_COUNT = 60

export const COLLECTIONS = ['left', 'right']

function scalar(random) {
  if (random.chance(0.2)) return random.pick([null, null, true, false])
  return random.chance(0.6) ? random.pick(NUMBERS) : random.pick(STRINGS)
}

function value(random) {
  if (random.chance(0.88)) return scalar(random)
  return random.chance(0.6) ? random.list(2, () => scalar(random)) : { x: scalar(random) }
}

const randomKey = (random) => `k${random.below(KEY_COUNT)}`

function randomDocument(random, key) {
  const attributes = {
    a: value(random),
    b: value(random),
    c: random.below(4),
    o: random.chance(0.8) ? { x: value(random) } : value(random),
    tags: random.chance(0.8) ? random.list(3, () => value(random)) : value(random),
    items: random.list(2, () => (random.chance(0.8) ? { x: scalar(random) } : scalar(random))),
    ref: randomKey(random),
  }
  return { _key: key, ...Object.fromEntries(Object.entries(attributes).filter(() => random.chance(0.87))) }
}

export function randomEdge(random, key) {
  return {
    _key: key,
    _from: `left/${randomKey(random)}`,
    _to: `left/${randomKey(random)}`,
    c: random.below(4),
  }
}

export function randomDocuments(random, make = randomDocument) {
  const keys = Array.from({ length: KEY_COUNT }, (_, number) => `k${number}`).filter(() =>
    random.chance(0.45),
  )
  return keys.map((key) => make(random, key))
}

export function randomIndex(random) {
  const fields = Array.from({ length: 1 + random.below(2) }, () =>
    random.pick([...FIELDS, ...FIELDS, 'ref', 'tags[*]', 'items[*].x']),
  )
  return { type: 'persistent', fields: [...new Set(fields)], sparse: random.chance(0.35) }
}

/** Writes the text of one query. `bindVars` then gives new values for its parameters each time. */
class QueryWriter {
  #makers = []

  constructor(random) {
    this.random = random
  }

  bindVars() {
    return Object.fromEntries(this.#makers.map((make, number) => [`p${number}`, make()]))
  }

  operand(make = () => value(this.random)) {
    return this.random.chance(0.5) ? JSON.stringify(make()) : `@p${this.#makers.push(make) - 1}`
  }

  field(variable) {
    return `${variable}.${this.random.pick(FIELDS)}`
  }

  oneOf(...writers) {
    return this.random.pick(writers)()
  }

  comparison(variable) {
    const { random } = this
    const list = () =>
      this.operand(() =>
        random.chance(0.95) ? random.list(random.pick([3, 14]), () => value(random)) : scalar(random),
      )
    const plain = () => `${this.field(variable)} ${random.pick(COMPARISONS)} ${this.operand()}`
    const field = this.field(variable)
    return this.oneOf(
      plain,
      plain,
      plain,
      () => `${this.operand()} ${random.pick(COMPARISONS)} ${field}`,
      () => `${field} ${random.pick(['IN', 'IN', 'NOT IN'])} ${list()}`,
      () =>
        `(${field} ${random.pick(['>', '>='])} ${this.operand()} && ${field} ${random.pick(['<', '<='])} ${this.operand()})`,
      () => `(${field} == ${this.operand()} || ${this.operand()} == ${field})`,
      () => `${field} ${random.pick(['!=', '==', '>'])} null`,
      () => `${this.operand()} IN ${variable}.${random.pick(['tags', 'tags[*]', 'items[*].x'])}`,
      () => `${variable}.tags ${random.pick(['ANY', 'ANY', 'ALL', 'NONE'])} == ${this.operand()}`,
      () =>
        `${variable}._key ${random.pick(COMPARISONS)} ${this.operand(() => (random.chance(0.9) ? randomKey(random) : value(random)))}`,
      () =>
        `${variable}._id IN ${this.operand(() => random.list(4, () => `${random.pick(COLLECTIONS)}/${randomKey(random)}`))}`,
      () =>
        `IN_RANGE(${field}, ${this.operand()}, ${this.operand()}, ${random.chance(0.5)}, ${random.chance(0.5)})`,
      () =>
        `${field} LIKE ${this.operand(() => random.pick([...STRINGS, '1', 't']) + random.pick(['%', '_', '', '%c']))}`,
      () => `STARTS_WITH(${field}, ${this.operand(() => random.pick(STRINGS))})`,
      () => `${field} ${random.pick(COMPARISONS)} ${this.field(variable)}`,
      () => `${this.operand()} == null`,
    )
  }

  condition(variable, depth = 2) {
    if (depth === 0 || this.random.chance(0.4)) return this.comparison(variable)
    const inner = () => this.condition(variable, depth - 1)
    const both = () => `(${inner()} && ${inner()})`
    return this.oneOf(
      both,
      both,
      () => `(${inner()} || ${inner()})`,
      () => `(${inner()} || ${inner()})`,
      () => `!(${inner()})`,
    )
  }

  filters(variable) {
    return this.random.list(2, () => `FILTER ${this.condition(variable)}`).join(' ')
  }

  loop(variable) {
    return `FOR ${variable} IN ${this.random.pick(COLLECTIONS)}`
  }

  link(outer, inner) {
    return this.oneOf(
      () => `${this.field(inner)} == ${this.field(outer)}`,
      () => `${this.field(outer)} == ${this.field(inner)}`,
      () => `${inner}._key == ${outer}.ref`,
      () => `${outer}._key == ${inner}.ref`,
      () => `${this.field(inner)} IN ${outer}.tags`,
      () => `${this.field(inner)} > ${this.field(outer)} && ${inner}.c == ${outer}.c`,
    )
  }

  limit() {
    const number = (below) => this.operand(() => this.random.below(below))
    return this.oneOf(
      () => '',
      () => `LIMIT ${number(8)}`,
      () => `LIMIT ${number(6)}, ${number(8)}`,
    )
  }

  direction() {
    return this.random.pick(['', 'ASC', 'DESC'])
  }

  result(variable) {
    return this.oneOf(
      () => variable,
      () => `${variable}._key`,
      () => `{ key: ${variable}._key, value: ${this.field(variable)} }`,
    )
  }
}

const unordered = (query) => ({ query, ordered: false })
const ordered = (query) => ({ query, ordered: true })

const SHAPES = [
  (w) => unordered(`${w.loop('d')} FILTER ${w.condition('d')} ${w.filters('d')} RETURN ${w.result('d')}`),
  (w) =>
    unordered(
      `${w.loop('d')} LET v = ${w.field('d')} LET n = v + ${w.operand()} FILTER v >= ${w.operand()} ${w.filters('d')} RETURN DISTINCT n`,
    ),
  (w) => {
    const keys = Array.from({ length: 1 + w.random.below(2) }, () => w.field('d'))
    const direction = w.direction()
    const sort = keys.map((key) => `${key} ${w.random.chance(0.9) ? direction : w.direction()}`).join(', ')
    return ordered(`${w.loop('d')} ${w.filters('d')} SORT ${sort} ${w.limit()} RETURN [${keys.join(', ')}]`)
  },
  (w) =>
    ordered(
      `${w.loop('d')} LET n = LENGTH(d.items) ${w.filters('d')} SORT ${w.field('d')} ${w.direction()}, d._key ${w.limit()} RETURN [n, ${w.result('d')}]`,
    ),
  (w) =>
    ordered(
      `${w.loop('d')} ${w.filters('d')} SORT d._key ${w.direction()} ${w.limit()} ${w.filters('d')} RETURN ${w.result('d')}`,
    ),
  (w) =>
    unordered(
      `${w.loop('d')} ${w.loop('e')} FILTER ${w.link('d', 'e')} ${w.filters('d')} ${w.filters('e')} RETURN [${w.result('d')}, ${w.result('e')}]`,
    ),
  (w) =>
    ordered(
      `${w.loop('d')} ${w.loop('e')} FILTER ${w.link('d', 'e')} ${w.filters('e')} SORT d._key, e._key ${w.limit()} RETURN [d._key, ${w.result('e')}]`,
    ),
  (w) =>
    unordered(
      `${w.loop('d')} ${w.filters('d')} FOR v IN ${w.operand(() => w.random.list(4, () => ({ a: value(w.random) })))} FILTER v.a == ${w.field('d')} RETURN [d._key, v]`,
    ),
  (w) => {
    const inner = `${w.loop('e')} FILTER ${w.random.chance(0.8) ? w.link('d', 'e') : w.condition('e')} ${w.filters('e')}`
    const use = w.oneOf(
      () => `LENGTH(${inner} RETURN e)`,
      () => `FIRST(${inner} SORT e._key RETURN ${w.result('e')})`,
      () => `SORTED(${inner} RETURN ${w.field('e')})`,
    )
    return unordered(`${w.loop('d')} LET found = ${use} ${w.filters('d')} RETURN [d._key, found]`)
  },
  (w) =>
    unordered(
      `${w.loop('d')} FILTER ${w.field('d')} IN (${w.loop('e')} ${w.filters('e')} RETURN ${w.field('e')}) RETURN d._key`,
    ),
  (w) =>
    unordered(
      `FOR d IN (${w.loop('e')} ${w.filters('e')} ${w.random.chance(0.5) ? `SORT e._key ${w.limit()}` : ''} RETURN e) ${w.filters('d')} RETURN ${w.result('d')}`,
    ),
  (w) => {
    const groups = w.oneOf(
      () => `g = ${w.field('d')}`,
      () => `g = ${w.field('d')}, h = d.c`,
    )
    const [clause, result] = w.oneOf(
      () => ['WITH COUNT INTO n', 'n'],
      () => [
        `AGGREGATE low = MIN(${w.field('d')}), high = MAX(${w.field('d')}), sum = SUM(d.c), n = COUNT_DISTINCT(${w.field('d')})`,
        w.random.pick(['[low, high, sum, n]', 'high']),
      ],
      () => ['INTO members', w.random.pick(['LENGTH(members)', 'SORTED(members[*].d._key)', '1'])],
    )
    return ordered(
      `${w.loop('d')} ${w.filters('d')} COLLECT ${groups} ${clause} ${w.limit()} RETURN [g, ${result}]`,
    )
  },
  (w) => ordered(`${w.loop('d')} ${w.filters('d')} COLLECT WITH COUNT INTO n RETURN n`),
  (w) =>
    ordered(
      `${w.loop('d')} ${w.filters('d')} FOR tag IN d.tags[*] COLLECT t = tag WITH COUNT INTO n SORT n DESC, t ${w.limit()} RETURN [t, n]`,
    ),
  (w) => {
    const test = () => `${w.random.pick(COMPARISONS)} ${w.operand(() => w.random.below(4))}`
    const onPath = w.oneOf(
      () => 'true',
      () => `p.edges[*].c ${w.random.pick(['ALL', 'NONE', 'ANY'])} ${test()}`,
      () => `p.${w.random.pick(['edges', 'vertices'])}[${w.random.below(3)}].c ${test()}`,
    )
    const direction = w.random.pick(['OUTBOUND', 'INBOUND', 'ANY'])
    return unordered(
      `FOR d IN left ${w.filters('d')} FOR v, e, p IN ${w.random.below(2)}..2 ${direction} d links FILTER ${onPath} RETURN [d._key, ${w.random.pick(['v', 'v.a', 'v._key'])}, ${w.random.pick(['e', 'e.c', '0'])}]`,
    )
  },
  (w) =>
    unordered(
      `FOR d IN left ${w.filters('d')} FOR e IN links FILTER e._from == d._id ${w.random.pick(['', '|| e._to == d._id'])} RETURN [d._key, ${w.result('e')}]`,
    ),
]

/** Gives `{ query, ordered, bindVars() }`. */
export function randomQuery(random) {
  const writer = new QueryWriter(random)
  return { ...random.pick(SHAPES)(writer), bindVars: () => writer.bindVars() }
}

/** A condition on `d`, as `{ condition, bindVars() }`. */
export function randomCondition(random) {
  const writer = new QueryWriter(random)
  return { condition: writer.condition('d'), bindVars: () => writer.bindVars() }
}
