import { json, noContent } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'
import { route, type Handler, type Route } from '../../route.js'
import type { JobOwner, JobState } from '../../server-control.js'

const DEFAULT_COUNT = 100

const ownerOf = ({ http }: ApiRequest): JobOwner => ({ user: http.user, database: http.database })

const notFound = (): never => {
  throw arangoError('HTTP_NOT_FOUND', 'job not found')
}

const missingId: Handler = () => {
  throw arangoError('HTTP_BAD_PARAMETER', 'the id of a job is missing')
}

const list =
  (state: JobState): Handler =>
  async (request) =>
    json(
      await request.host.server.jobIds(
        ownerOf(request),
        state,
        Number(request.query('count')) || DEFAULT_COUNT,
      ),
    )

const status: Handler = async (request) => {
  if (!/^\d+$/.test(request.param('id')))
    throw arangoError('HTTP_BAD_PARAMETER', "expected the id of a job, 'done' or 'pending'")
  const state = (await request.host.server.jobState(ownerOf(request), request.param('id'))) ?? notFound()
  return { status: state === 'done' ? 200 : 204, headers: { 'content-type': 'text/plain' } }
}

const takeResult: Handler = async (request) => {
  const { server } = request.host
  const id = request.param('id')
  if ((await server.jobState(ownerOf(request), id)) === 'pending') return noContent()
  const result = (await server.takeJobResult(ownerOf(request), id)) ?? notFound()
  return { ...result, headers: { ...result.headers, 'x-arango-async-id': id } }
}

const cancel: Handler = async (request) =>
  json({ result: (await request.host.server.cancelJob(ownerOf(request), request.param('id'))) || notFound() })

const remove: Handler = async (request) =>
  json({ result: (await request.host.server.deleteJob(ownerOf(request), request.param('id'))) || notFound() })

const removeBefore =
  (secondsOf: (request: ApiRequest) => number): Handler =>
  async (request) => {
    const seconds = secondsOf(request)
    if (Number.isNaN(seconds))
      throw arangoError('HTTP_BAD_PARAMETER', "'stamp' must be in seconds since 1970")
    await request.host.server.deleteJobs(ownerOf(request), seconds * 1000)
    return json({ result: true })
  }

export const asyncJobRoutes: Route[] = [
  route('ANY', '/_api/job', missingId),
  route('GET', '/_api/job/done', list('done')),
  route('GET', '/_api/job/pending', list('pending')),
  route('GET', '/_api/job/:id', status),
  route('PUT', '/_api/job/:id', takeResult),
  route('PUT', '/_api/job/:id/cancel', cancel),
  route(
    'DELETE',
    '/_api/job/all',
    removeBefore(() => Infinity),
  ),
  route(
    'DELETE',
    '/_api/job/expired',
    removeBefore((request) => Number(request.query('stamp'))),
  ),
  route('DELETE', '/_api/job/:id', remove),
]
