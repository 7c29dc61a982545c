import { after, before } from 'node:test'
import { startServer } from './server.js'
import { install } from './services.js'

const TOOLS = `{
  require,
  context: module.context,
  assert: require('node:assert/strict'),
  get db() { return require('@arangodb').db },
  get joi() { return require('joi') },
  get Foxx() { return require('org/arangodb/foxx') },
  get controller() { return new this.Foxx.Controller(applicationContext) },
  get router() { const router = require('@arangodb/foxx/router')(); module.context.use(router); return router },
}`

/**
 * The text of a file that calls `define` with the tools it names. The function runs in the service,
 * so it sees nothing of the test but the `values` that it gets as its second argument.
 */
export const fileOf = (define, values) => `module.exports = (${define})(${TOOLS}, ${JSON.stringify(values)})`

const LEGACY_MANIFEST = { name: 'old', version: '1.0.0', controllers: 'index.js' }

/** One server for a test file, on which each test installs services written as functions. */
export function useServices(options) {
  let count = 0
  const services = {
    nextMount: () => `/s${++count}`,

    /** Gives `call(method, path, body?, headers?)`, which sends no credentials and has `get`, `post` and `mount`. */
    async install(files, query) {
      const mount = services.nextMount()
      const description = await install(services.request, mount, files, query)
      const call = (method, path, body, headers) =>
        services.request(method, mount + path, body, { headers, auth: null })
      const get = (path, headers) => call('GET', path, undefined, headers)
      return Object.assign(call, { mount, description, get, post: (...args) => call('POST', ...args) })
    },

    serve: (define, values, files) => services.install({ 'index.js': fileOf(define, values), ...files }),

    serveLegacy: (define, manifest, files) =>
      services.serve(define, undefined, { 'manifest.json': { ...LEGACY_MANIFEST, ...manifest }, ...files }),
  }
  // The services keep state in variables, which a second worker would not share.
  const pool = options?.workers ? {} : { workers: 1, maxWorkers: 1 }
  before(async () => Object.assign(services, await startServer({ ...pool, ...options })))
  after(() => services.close())
  return services
}

/** The `cookie` header that a browser would send after a response. */
export const cookiesOf = ({ cookies }) => ({ cookie: cookies.map((line) => line.split(';')[0]).join('; ') })
