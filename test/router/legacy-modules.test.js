import { describe, test as nodeTest } from 'node:test'
import { BESIDE_ARANGODB } from '#support/arangodb.js'
import { useServices } from '#support/inline-services.js'

const services = useServices()

/** The body runs as a service's controller file, so a failed assertion refuses the install. */
const test = (name, body, options) => void nodeTest(name, options, () => services.serveLegacy(body))

describe('Foxx.Model', () => {
  test('holds attributes', ({ Foxx, assert }) => {
    const model = new Foxx.Model({ a: 1, _key: 'k', nothing: null })
    model.set('a', 2)
    model.set({ b: 3 })
    assert.deepEqual(
      [model.get('a'), model.has('b'), model.has('nothing'), model.has('toString')],
      [2, true, false, false],
    )
    assert.deepEqual(model.forClient(), { a: 2, b: 3, _key: 'k', nothing: null })
    assert.notEqual(model.forDB(), model.attributes)
    assert.equal(model.isValid, true)
  })

  test('validates against either form of schema', ({ Foxx, joi, assert }) => {
    const schema = {
      name: joi.string().required(),
      age: joi.number().integer(),
      active: joi.boolean().default(true),
    }
    class Person extends Foxx.Model {}
    Person.prototype.schema = joi.object().keys(schema)
    for (const Class of [Person, Foxx.Model.extend({ schema })]) {
      const person = new Class({ name: 'Pete', admin: true })
      assert.deepEqual(person.attributes, { name: 'Pete', admin: true, active: true })
      assert.deepEqual(
        [Object.keys(person.errors), person.errors.admin.name, person.isValid],
        [['admin'], 'ValidationError', false],
      )
      const stored = new Class({ _key: 'k', age: '3' })
      assert.deepEqual(Object.keys(stored.errors), ['name'])
      stored.set('name', 'Ada')
      assert.deepEqual([stored.isValid, stored.forDB()._key], [true, 'k'])
      assert.deepEqual(stored.forClient(), { name: 'Ada', age: 3, active: true })
      assert.equal(Class.fromClient({ _key: 'k' }).has('_key'), false)
    }
  })

  test('is extended in each of the old ways', ({ Foxx, assert, require }) => {
    const Base = Foxx.Model.extend(
      {
        shout() {
          return `${this.get('a')}!`
        },
      },
      { kind: 'base' },
    )
    const Own = Base.extend({
      constructor: function (a) {
        Base.call(this, { a })
      },
    })
    class Modern extends Own {}
    function Inheriting() {
      Foxx.Model.apply(this, arguments)
    }
    require('util').inherits(Inheriting, Foxx.Model)
    assert.deepEqual(
      [new Modern('x').shout(), Modern.kind, new (Modern.extend())('y').shout()],
      ['x!', 'base', 'y!'],
    )
    assert.ok(new Modern() instanceof Foxx.Model)
    assert.equal(new Inheriting({ a: 1 }).get('a'), 1)
  })

  nodeTest('works in a 3.x service, which does not see what another added', async () => {
    await services.serveLegacy(({ Foxx }) => void (Foxx.Model.prototype.added = true))
    await services.serve(({ require, joi, assert }) => {
      const { Model } = require('@arangodb/foxx')
      assert.equal(new Model().added, undefined)
      assert.equal(new (Model.extend({ schema: joi.object({ n: joi.number() }) }))({ n: '1' }).get('n'), 1)
    })
  })
})

describe('Foxx.Repository', () => {
  test('reads and writes models', ({ Foxx, db, assert, context }) => {
    const items = new Foxx.Repository(db._create(context.collectionName('items')), { prefix: 'p' })
    assert.deepEqual([items.any(), items.firstExample({}), items.prefix], [null, null, 'p'])
    const [a, b, c] = [1, 2, 2].map((n) => items.save(new Foxx.Model({ n })))
    assert.ok(items.byId(a.get('_id')) instanceof Foxx.Model)
    assert.deepEqual(items.byId(a.get('_key')).attributes, a.attributes)
    assert.deepEqual([items.count(), items.all().length, items.all({ skip: 2, limit: 2 }).length], [3, 3, 1])
    assert.deepEqual([items.byExample({ n: 2 }).length, items.firstExample({ n: 1 }).get('n')], [2, 1])

    const stored = (model) => items.collection.document(model.get('_key'))
    assert.deepEqual(items.replace(a.set('n', 5)).attributes, stored(a))
    assert.deepEqual(items.update(a, { m: 6 }).attributes, stored(a))
    assert.deepEqual(items.replaceById(b.get('_key'), new Foxx.Model({ x: 1 })).attributes, stored(b))
    items.updateById(b.get('_id'), { y: 2 })
    assert.equal(items.updateByExample({ y: 2 }, { z: 3 }), 1)
    assert.equal(items.replaceByExample({ n: 2 }, new Foxx.Model({ z: 3 })), 1)
    assert.deepEqual([stored(b).x, stored(c).n], [1, undefined])

    items.remove(a)
    assert.deepEqual([items.exists(a.get('_id')), items.exists(b.get('_key'))], [false, true])
    items.removeById(b.get('_key'))
    assert.equal(items.removeByExample({ z: 3 }), 1)
    assert.throws(() => items.byId('gone'), { errorNum: 1202 })
  })

  test('tells the model, its class and its own listeners of each step', ({ Foxx, db, assert, context }) => {
    const seen = { model: [], repository: [], removed: [] }
    const Person = Foxx.Model.extend(
      {},
      {
        beforeSave: (model) => assert.ok(model.valid && model.has('name'), 'refused'),
        afterRemove() {
          seen.removed.push(this.get('name'))
        },
      },
    )
    class People extends Foxx.Repository {}
    const people = new People(db._create(context.collectionName('people')), { model: Person })
    const person = new Person({ name: 'Ada' })
    for (const event of ['Create', 'Save', 'Update', 'Remove'].flatMap((it) => [
      `before${it}`,
      `after${it}`,
    ])) {
      person.on(event, (data) => seen.model.push(event + (data?.age ?? '')))
      people.on(event, (model, data) => model === person && seen.repository.push(event + (data?.age ?? '')))
    }
    people.remove(people.update(people.save(person), { age: 1 }))
    assert.equal(
      seen.model.join(' '),
      'beforeCreate beforeSave afterSave afterCreate beforeUpdate1 beforeSave1 afterSave1 afterUpdate1 beforeRemove afterRemove',
    )
    assert.deepEqual([seen.repository, seen.removed], [seen.model, ['Ada']])
    assert.throws(() => people.save(new Person()), /refused/)
    assert.equal(people.count(), 0)
  })

  test(
    'makes its indexes and gains their methods',
    ({ Foxx, db, assert, context }) => {
      const Places = Foxx.Repository.extend({
        indexes: [
          { type: 'skiplist', fields: ['n'] },
          { type: 'geo', fields: ['at'] },
          { type: 'fulltext', fields: ['text'], minLength: 3 },
        ],
      })
      const places = new Places(db._create(context.collectionName('places')))
      for (const n of [1, 2, 3])
        places.save(new Foxx.Model({ n, at: [n, 0], text: n > 1 ? 'red fox' : 'hen' }))
      const numbers = (models) => models.map((model) => model.get('n'))
      assert.deepEqual(numbers(places.range('n', 1, 3)), [1, 2])
      assert.deepEqual(numbers(places.near(3, 0, { limit: 2 })), [3, 2])
      assert.deepEqual(
        places.within(1, 0, 1000, { distance: 'far' }).map((it) => it.get('far')),
        [0],
      )
      assert.equal(places.fulltext('text', 'fox', { limit: 1 }).length, 1)
      assert.equal(new Foxx.Repository(places.collection).range, undefined)
    },
    { skip: BESIDE_ARANGODB && 'ArangoDB 4 has no fulltext index' },
  )
})

test('Foxx.createQuery binds, wraps and transforms', ({ Foxx, db, assert, context, require }) => {
  db._create(context.collectionName('words')).save({ word: 'Fox' })
  const query = 'FOR w IN @@words RETURN w[@name]'
  const base = { query, context, defaults: { '@words': 'words', name: 'word' } }
  const transform = (results, upper) => (upper ? results[0].toUpperCase() : results[0].toLowerCase())
  assert.deepEqual(Foxx.createQuery('RETURN @a')({ a: 1 }), [1])
  assert.deepEqual(Foxx.createQuery(require('aqb').for('n').in('1..2').return('n'))(), [1, 2])
  assert.deepEqual(Foxx.createQuery({ ...base, params: 'name' })('other'), [null])
  assert.equal(Foxx.createQuery({ ...base, transform })({ name: 'word' }, true), 'FOX')
  assert.equal(Foxx.createQuery({ ...base, transform, params: ['name'] })('word', false), 'fox')
  assert.equal(Foxx.createQuery({ ...base, transform, params: false })(true), 'FOX')
  assert.equal(Foxx.createQuery({ query: 'RETURN { a: 1 }', model: Foxx.Model })()[0].get('a'), 1)
})

test('a user without a name stands for nobody, not for everybody', ({ require, assert, context }) => {
  const users = new (require('org/arangodb/foxx/authentication').Users)(context)
  users.setup()
  users.add('ada', 'secret')
  assert.deepEqual([users.setPassword(undefined, 'other'), users.remove(undefined)], [false, false])
  assert.deepEqual(
    [users.isValid('ada', 'secret'), users.remove('ada'), users.exists('ada')],
    [true, true, false],
  )
})

describe('the system services', () => {
  test('/_system/sessions', ({ Foxx, assert }) => {
    const { sessionStorage: sessions } = Foxx.requireApp('/_system/sessions')
    const { SessionNotFound, SessionExpired } = sessions.errors
    const session = sessions.create({ cart: 1 })
    const sid = session.get('_key')
    session.setUser(new Foxx.Model({ _key: 'ada', userData: { a: 1 } })).save()
    const found = sessions.get(sid)
    assert.deepEqual(
      ['sessionData', 'uid', 'userData'].map((name) => found.get(name)),
      [{ cart: 1 }, 'ada', { a: 1 }],
    )
    assert.deepEqual([found.hasExpired(), found.getExpiry() - found.get('created')], [false, 604_800_000])
    assert.ok(found.getTTL() > 0)
    found.set('created', 0).save()
    assert.throws(() => sessions.get(sid), SessionExpired)
    assert.deepEqual([session.delete(), session.delete()], [true, false])
    assert.equal(sessions.delete(sessions.create().get('_key')), null)
    for (const method of ['get', 'delete']) assert.throws(() => sessions[method](sid), SessionNotFound)
  })

  test('/_system/users and /_system/simple-auth', ({ Foxx, assert, require }) => {
    const { userStorage: users } = Foxx.requireApp('/_system/users')
    const { auth } = Foxx.requireApp('/_system/simple-auth')
    const user = users.create('mal', { hair: 'fuzzy' }, { simple: auth.hashPassword('secret') })
    const { active, simple } = users.resolve('mal').get('authData')
    assert.deepEqual(
      [active, simple.method, auth.verifyPassword(simple, 'secret'), auth.verifyPassword({}, '')],
      [true, 'sha256', true, false],
    )
    assert.throws(() => users.create('mal'), users.errors.UsernameNotAvailable)
    user.set('userData', { hair: 'none' }).save()
    assert.deepEqual(
      [users.get(user.get('_key')).get('userData'), users.get(user.get('_id')).user],
      [{ hair: 'none' }, 'mal'],
    )
    assert.deepEqual([users.list(), require('@arangodb/users').exists('mal')], [['mal'], false])
    assert.deepEqual([user.delete(), user.delete(), users.resolve('mal')], [true, false, null])
    assert.equal(users.delete(users.create('other').get('_key')), null)
    for (const method of ['get', 'delete'])
      assert.throws(() => users[method]('gone'), users.errors.UserNotFound)
  })
})

test('the console times, traces, asserts and searches', ({ assert }) => {
  const last = () =>
    console.logs.list({ sort: 'DESC', limit: 1 }).map(({ level, message }) => `${level} ${message}`)[0]
  console.log('%s, World!', 'Hello', 'extra')
  assert.equal(last(), 'INFO Hello, World! extra')
  console.time('work')
  console.timeEnd('work')
  assert.match(last(), /^INFO work: \d+ms$/)
  assert.throws(() => console.timeEnd('work'))
  console.trace('Here')
  assert.match(last(), /^TRACE Trace: Here\n\s+at .*index\.js/)
  console.dir.level = 'WARN'
  console.dir({ a: 1 })
  assert.equal(last(), 'WARN { a: 1 }')
  console.setAssertThrows(true)
  assert.throws(() => console.assert(false, 'wrong'), { name: 'AssertionError' })
  assert.equal(console.logs.searchByMessage('World', { level: 'INFO' }).length, 1)
  assert.equal(console.logs.list({ offset: 3, limit: 9 }).length, 2)
  assert.deepEqual(console.logs.list({ endTime: 1 }), [])
})

test('Foxx.queues takes the job types that were registered', ({ Foxx, joi, assert }) => {
  Foxx.queues.registerJobType('count', { execute() {}, schema: joi.number() })
  const queue = Foxx.queues.create('old')
  const later = { delayUntil: Date.now() + 3_600_000 }
  const id = queue.push('count', '1', later)
  assert.deepEqual([queue.get(id).data, queue.pending('count')], [1, [id]])
  assert.throws(() => queue.push('unknown', 1, later))
  assert.ok(queue.delete(queue.push('unknown', 1, { ...later, allowUnknown: true })))
})
