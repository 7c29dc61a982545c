import { writeFileSync } from 'node:fs'
import { format } from 'node:util'
import { BYTES_CUTS, SECONDS_CUTS } from '../values/distributions.js'
import { ARANGODB_VERSION } from '../values/version.js'
import * as crypto from './crypto/index.js'
import type { ModuleContext } from './registry.js'
import { request, type RequestOptions } from './request/index.js'
import { currentScope } from './scope.js'
import { sleep } from './time.js'

interface DownloadOptions extends Pick<RequestOptions, 'method' | 'headers' | 'timeout' | 'maxRedirects'> {
  followRedirects?: boolean
  returnBodyAsBuffer?: boolean
  returnBodyOnError?: boolean
}

function download(
  url: string,
  body?: string | Buffer,
  options: DownloadOptions = {},
  outputFile?: string,
): object {
  const { followRedirects = true, returnBodyAsBuffer, returnBodyOnError = false, ...shared } = options
  const response = request(url, {
    ...shared,
    body: body || undefined,
    followRedirect: followRedirects,
    returnBodyOnError,
    encoding: returnBodyAsBuffer || outputFile ? null : 'utf8',
  })
  const answer = { code: response.status, message: response.message, headers: response.headers }
  if (!outputFile) return { ...answer, body: response.body }
  if (response.rawBody) writeFileSync(outputFile, response.rawBody, { flag: 'wx' })
  return answer
}

/** The parts of ArangoDB's undocumented `internal` module that services use. */
export function createInternal(modules: ModuleContext): object {
  const arangodb = modules.require('@arangodb') as Record<string, unknown>
  const { db, errors, ArangoError, ArangoCollection, ArangoDatabase, time, print, output, inspect } = arangodb
  const { jwtEncode, jwtDecode, jwtCanonicalAlgorithmName, constantEquals, uuidv4, ...primitives } = crypto
  return {
    ...primitives,
    db,
    errors,
    ArangoError,
    ArangoCollection,
    ArangoDatabase,
    time,
    print,
    output,
    inspect,
    sleep,
    wait: sleep,
    download,
    sprintf: format,
    base64Encode: (text: string) => Buffer.from(text).toString('base64'),
    base64Decode: (text: string) => Buffer.from(text, 'base64').toString(),
    authenticationEnabled: () => currentScope().host.authenticationEnabled,
    isEnterprise: () => false,
    isCluster: () => false,
    isArangod: () => true,
    version: ARANGODB_VERSION,
    platform: process.platform,
    env: process.env,
    connectionTimeDistribution: [...SECONDS_CUTS],
    requestTimeDistribution: [...SECONDS_CUTS],
    bytesSentDistribution: [...BYTES_CUTS],
    bytesReceivedDistribution: [...BYTES_CUTS],
  }
}
