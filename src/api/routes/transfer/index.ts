import { SYSTEM_DATABASE } from '../../../backend/backend.js'
import type { Collection, WriteOptions } from '../../../backend/collection.js'
import { allDocuments } from '../../../backend/documents.js'
import { QUEUES, USERS } from '../../../backend/system-collections.js'
import { resultOf } from '../../../backend/write-outcome.js'
import { decodeBasic } from '../../../http/basic-credentials.js'
import type { HttpResponse } from '../../../http/message.js'
import { json, success } from '../../../http/responses.js'
import { compareValues } from '../../../values/compare.js'
import { arangoError } from '../../../values/errors.js'
import { isObject, type ValueObject } from '../../../values/value.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'

// No account may read `_users` or write `_queues` as documents, but a dump must carry both.

const AS_IT_WAS: WriteOptions = { isRestore: true, overwriteMode: 'replace' }

const usersOf = ({ host }: ApiRequest): Collection => host.backend.database(SYSTEM_DATABASE).collection(USERS)

const storedAccounts = (request: ApiRequest): ValueObject[] => allDocuments(usersOf(request))

function documentsIn(request: ApiRequest): ValueObject[] {
  const body = request.json()
  if (Array.isArray(body) && body.every((document) => isObject(document))) return body
  throw arangoError('BAD_PARAMETER', 'the request body must be an array of documents')
}

/** A name stands for an account. Keys are given by each server for itself, so one may be taken by another user. */
function putAccounts(request: ApiRequest, accounts: readonly ValueObject[]): void {
  request.host.backend.database(SYSTEM_DATABASE).transactions.atomically([USERS], () => {
    const users = usersOf(request)
    const names = new Set(accounts.map(({ user }) => user))
    users.remove(storedAccounts(request).filter(({ user }) => names.has(user)))
    for (const { _key, ...account } of accounts) {
      const isFree = typeof _key === 'string' && users.read([_key])[0] === undefined
      resultOf(users.insert([isFree ? { _key, ...account } : account], AS_IT_WAS))
    }
  })
}

const listUsers = (request: ApiRequest): HttpResponse =>
  json(storedAccounts(request).sort((a, b) => compareValues(a.user ?? null, b.user ?? null)))

function passwordOf({ http }: ApiRequest): string | undefined {
  const encoded = /^basic (.+)/i.exec(http.headers.authorization ?? '')?.[1]
  return encoded && decodeBasic(encoded).password
}

/** A restore must not lock out whoever runs it: that account stays, unless the same password opens the new one. */
function restoreUsers(request: ApiRequest): HttpResponse {
  const accounts = documentsIn(request)
  if (!accounts.every(({ user, authData }) => typeof user === 'string' && isObject(authData))) {
    throw arangoError('BAD_PARAMETER', "each account must have 'user' and 'authData'")
  }
  const { user } = request.http
  const own = storedAccounts(request).find((account) => account.user === user)
  putAccounts(request, accounts)
  if (user === undefined || !own || !accounts.some((account) => account.user === user))
    return success({ kept: [] })
  if (request.host.backend.users.logins.verify(user, passwordOf(request) ?? '') === user)
    return success({ kept: [] })
  putAccounts(request, [own])
  return success({ kept: [user] })
}

function restoreQueues(request: ApiRequest): HttpResponse {
  const queues = request.host.backend.database(request.http.database).collection(QUEUES)
  for (const queue of documentsIn(request)) resultOf(queues.insert([queue], AS_IT_WAS))
  return success()
}

export const transferRoutes: Route[] = [
  route('GET', '/_api/transfer/users', listUsers, 'server'),
  route('PUT', '/_api/transfer/users', restoreUsers, 'server'),
  route('PUT', '/_api/transfer/queues', restoreQueues, 'server'),
]
