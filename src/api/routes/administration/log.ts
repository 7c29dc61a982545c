import type { HttpResponse } from '../../../http/message.js'
import { json, success } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import { LOG_LEVELS, type LogEntry, type LogLevel } from '../../../values/log.js'
import { timestamp } from '../../../values/time.js'
import { isObject } from '../../../values/value.js'
import type { ApiRequest } from '../../request.js'
import { route, type Handler, type Route } from '../../route.js'

/** Takes a level's name in any case, or its number. */
function parseLevel(given: unknown): LogLevel {
  const name = typeof given === 'string' ? given.toLowerCase().replace(/^warn$/, 'warning') : undefined
  const level = LOG_LEVELS.find((candidate, number) => name === candidate || name === String(number))
  if (level) return level
  throw arangoError('HTTP_BAD_PARAMETER', `a log level must be one of ${LOG_LEVELS.join(', ')}`)
}

async function selectEntries(request: ApiRequest): Promise<{ total: number; page: LogEntry[] }> {
  const only = request.query('level')
  const limit = parseLevel(only ?? request.query('upto') ?? 'info')
  const levels = only === undefined ? LOG_LEVELS.slice(0, LOG_LEVELS.indexOf(limit) + 1) : [limit]
  const search = request.query('search')?.toLowerCase() ?? ''
  const numberOf = (name: string): number => Math.max(Number(request.query(name)) || 0, 0)

  const entries = (await request.host.server.logEntries()).filter(
    ({ id, level, message }) =>
      id >= numberOf('start') && levels.includes(level) && message.toLowerCase().includes(search),
  )
  if (request.query('sort')?.toLowerCase() === 'desc') entries.reverse()
  return {
    total: entries.length,
    page: entries.slice(numberOf('offset')).slice(0, numberOf('size') || undefined),
  }
}

const entries: Handler = async (request) => {
  const { total, page } = await selectEntries(request)
  const messages = page.map(({ id, topic, level, time, message }) => ({
    id,
    topic,
    level: level.toUpperCase(),
    date: timestamp(time),
    message,
  }))
  return json({ total, messages })
}

const entriesByColumn: Handler = async (request) => {
  const { total, page } = await selectEntries(request)
  return json({
    totalAmount: total,
    lid: page.map(({ id }) => id),
    topic: page.map(({ topic }) => topic),
    level: page.map(({ level }) => LOG_LEVELS.indexOf(level)),
    timestamp: page.map(({ time }) => Math.floor(time / 1000)),
    text: page.map(({ message }) => message),
  })
}

const clear: Handler = async ({ host }) => {
  await host.server.clearLog()
  return success()
}

async function levelsAfter(request: ApiRequest, changes: object): Promise<HttpResponse> {
  const parsed = Object.entries(changes).map(
    ([topic, level]) => [topic, /^default$/i.test(String(level)) ? 'default' : parseLevel(level)] as const,
  )
  const levels = Object.entries(await request.host.server.logLevels(Object.fromEntries(parsed)))
  const named = Object.fromEntries(levels.map(([topic, level]) => [topic, level.toUpperCase()]))
  return json(request.flag('withAppenders') ? { global: named, appenders: {} } : named)
}

const setLevels: Handler = (request) => {
  const body = request.json()
  if (!isObject(body)) return levelsAfter(request, { general: body })
  return levelsAfter(request, request.flag('withAppenders') && isObject(body.global) ? body.global : body)
}

export const logRoutes: Route[] = [
  route('GET', '/_admin/log', entriesByColumn, 'server'),
  route('GET', '/_admin/log/entries', entries, 'server'),
  route('DELETE', '/_admin/log', clear, 'server'),
  route('DELETE', '/_admin/log/entries', clear, 'server'),
  route('GET', '/_admin/log/level', (request) => levelsAfter(request, {}), 'server'),
  route('PUT', '/_admin/log/level', setLevels, 'server'),
  route('DELETE', '/_admin/log/level', (request) => levelsAfter(request, { all: 'default' }), 'server'),
]
