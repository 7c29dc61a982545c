import { readFileSync } from 'node:fs'
import { DEFAULT_ARANGODB_TIMEOUT } from '../remote/index.js'
import type { ListenOptions } from '../server/front/listener.js'
import { DEFAULTS, type ServerOptions } from '../server/options.js'
import { arangoError, messageOf } from '../values/errors.js'
import { LOG_LEVELS } from '../values/log.js'
import { flag, flagOf, usageError, type Flag, type FlagValues } from './flags.js'

export const DEFAULT_DATA_FOLDER = 'reynard-data'

const seconds = (help: string, fallback: number): Flag<number> =>
  flag.or(flag.number('SECONDS', help), fallback)

/** The flags of the commands that run a server. */
export const SERVER_FLAGS = {
  host: flag.or(flag.text('ADDRESS', 'Where to listen'), '127.0.0.1'),
  port: flag.or(flag.number('N', 'The port; 0 takes a free one'), 8529),
  data: flag.text('DIR', 'Keep the data in this folder'),
  temp: flag.switch('Keep the data only until the server stops'),
  postgres: flag.text('URL', 'Keep the data in this PostgreSQL database, which several servers may share'),
  arangodb: flag.text('URL', 'Keep the data in this ArangoDB; separate coordinators by commas'),
  arangodbUsername: flag.text('NAME', 'Its user, unless the URL has one (default: root)'),
  arangodbPassword: flag.text('PASSWORD', "That user's password, unless the URL has it"),
  arangodbCa: flag.text('FILE', 'Trust these PEM certificates for ArangoDB'),
  arangodbTimeout: seconds('How long ArangoDB may be silent', DEFAULT_ARANGODB_TIMEOUT),
  rootPassword: flag.text('PASSWORD', "Set root's password"),
  noAuth: flag.switch('Ask for no credentials; on loopback only'),
  tlsCert: flag.text('FILE', 'Serve HTTPS with this PEM certificate chain'),
  tlsKey: flag.text('FILE', 'Its private key, unless that is in the same file'),
  workers: flag.number('N', 'Worker threads (default: one for each core, from 2 to 8)'),
  maxWorkers: flag.number('N', `The most workers while all are blocked (default: ${DEFAULTS.maxWorkers})`),
  workerMemory: flag.or(flag.number('MB', "The limit of each worker's heap"), DEFAULTS.workerMemory),
  workerIdleTimeout: seconds('How long an extra worker stays without work', DEFAULTS.workerIdleTimeout),
  requestTimeout: seconds('How long a request may take; 0 is no limit', DEFAULTS.requestTimeout),
  clientTimeout: seconds('How long a client may stall within a request', DEFAULTS.clientTimeout),
  keepAliveTimeout: seconds('How long an idle connection stays open', DEFAULTS.keepAliveTimeout),
  drainTimeout: seconds('How long a stop waits for running requests', DEFAULTS.drainTimeout),
  lockTimeout: flag.number('SECONDS', 'How long a writer waits for the write lock'),
  maxQueueSize: flag.or(flag.number('N', 'Requests that may wait for a worker'), DEFAULTS.maxQueueSize),
  maxBodySize: flag.size(`The largest request body (default: ${DEFAULTS.maxBodySize / 2 ** 20}mb)`),
  compressResponseThreshold: flag.size('Compress responses from this size on (default: none)'),
  trustedOrigin: flag.list('ORIGIN', 'Let pages of this origin send credentials; * trusts all'),
  authenticateServices: flag.switch('Ask for credentials on service routes too'),
  sessionTimeout: seconds('How long a token from /_open/auth is valid', DEFAULTS.sessionTimeout),
  jwtSecret: flag.text('SECRET', 'Also accept tokens signed with this secret'),
  allowUserJavascript: flag.switch('Let users who are not administrators run JavaScript on the server'),
  allowInstallFromRemote: flag.switch('Let services be installed from a URL'),
  noFoxxApi: flag.switch('Turn /_api/foxx off'),
  noQueues: flag.switch('Store queued jobs, but do not run them'),
  logLevel: flag.or(flag.choice(LOG_LEVELS, 'The finest level that is logged'), DEFAULTS.logLevel),
}

export type ServerFlags = FlagValues<typeof SERVER_FLAGS>

const STORAGE_FLAGS = ['data', 'temp', 'postgres', 'arangodb'] as const

/** The given flags that say where the data is. */
export const storageFlagsIn = (flags: ServerFlags): string[] => STORAGE_FLAGS.filter((name) => flags[name])

function readPem(file: string): Buffer {
  try {
    return readFileSync(file)
  } catch (cause) {
    throw arangoError('CANNOT_READ_FILE', `cannot read the TLS file ${file} (${messageOf(cause)})`, { cause })
  }
}

export function optionsOf(flags: ServerFlags): { server: ServerOptions; listen: ListenOptions } {
  const {
    host,
    port,
    tlsCert,
    tlsKey,
    data,
    temp,
    noAuth,
    noFoxxApi,
    noQueues,
    trustedOrigin,
    arangodb,
    arangodbUsername,
    arangodbPassword,
    arangodbCa,
    arangodbTimeout,
    ...same
  } = flags
  const places = storageFlagsIn(flags)
  if (places.length > 1) throw usageError(`give only one of ${places.map(flagOf).join(' and ')}`)
  if (tlsKey && !tlsCert) throw usageError('--tls-key needs --tls-cert')
  return {
    listen: {
      host,
      port,
      tls: tlsCert ? { cert: readPem(tlsCert), key: readPem(tlsKey ?? tlsCert) } : undefined,
    },
    server: {
      ...same,
      data: temp || flags.postgres || arangodb ? undefined : data || DEFAULT_DATA_FOLDER,
      arangodb: arangodb
        ? {
            url: arangodb,
            username: arangodbUsername,
            password: arangodbPassword,
            ca: arangodbCa && readPem(arangodbCa).toString(),
            timeout: arangodbTimeout,
          }
        : undefined,
      authentication: !noAuth,
      foxxApi: !noFoxxApi,
      queues: !noQueues,
      trustedOrigins: trustedOrigin,
    },
  }
}
