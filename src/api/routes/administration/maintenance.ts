import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { HttpResponse } from '../../../http/message.js'
import { success } from '../../../http/responses.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { packFolder } from './tarball.js'

/** The copy is made beside the data, where there is most likely room for it. */
function backUp({ backend, host }: ApiRequest): HttpResponse {
  const { tempDirectory } = host.modules
  mkdirSync(tempDirectory, { recursive: true })
  const copy = mkdtempSync(join(tempDirectory, 'backup-'))
  const removeCopy = (): void => rmSync(copy, { recursive: true, force: true })
  try {
    backend.backUp(copy)
  } catch (error) {
    removeCopy()
    throw error
  }
  return {
    status: 200,
    headers: { 'content-type': 'application/gzip' },
    body: packFolder(copy).on('close', removeCopy),
  }
}

export const maintenanceRoutes: Route[] = [
  route('POST', '/_admin/storage/backup', backUp, 'server'),
  route('POST', '/_admin/storage/verify', ({ db }) => success({ result: db.verify() }), 'administer'),
]
