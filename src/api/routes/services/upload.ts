import type { InstallOptions, ServiceSource } from '../../../foxx/index.js'
import { essenceOf } from '../../../foxx/router/media-types.js'
import { parseMultipart, readForm } from '../../../foxx/router/multipart.js'
import { arangoError, messageOf } from '../../../values/errors.js'
import { isObject } from '../../../values/value.js'
import type { ApiRequest } from '../../request.js'

interface Upload extends Pick<InstallOptions, 'configuration' | 'dependencies'> {
  source: ServiceSource
}

/** The body of an install, a replace or an upgrade: a form, a JSON definition, or the source itself. */
export function readUpload(request: ApiRequest): Upload {
  const { body, headers } = request.http
  const type = headers['content-type'] ?? ''
  if (essenceOf(type) === 'application/json') return checked(request.object())
  if (essenceOf(type) === 'multipart/form-data') return checked(formFields(body, type))
  return { source: body }
}

function checked({ source, configuration, dependencies }: Record<string, unknown>): Upload {
  if (typeof source !== 'string' && !Buffer.isBuffer(source)) {
    throw arangoError('SERVICE_SOURCE_NOT_FOUND', 'the request has no "source": give a file, a path or a URL')
  }
  return {
    source,
    configuration: settings('configuration', configuration),
    dependencies: settings('dependencies', dependencies),
  }
}

function settings(name: string, given: unknown): Record<string, unknown> | undefined {
  if (given === undefined || given === null || isObject(given)) return given ?? undefined
  throw arangoError('SERVICE_OPTIONS_MALFORMED', `"${name}" must be a JSON object`)
}

function formFields(body: Buffer, type: string): Record<string, unknown> {
  let parts: ReturnType<typeof parseMultipart>
  try {
    parts = parseMultipart(body, type)
  } catch (error) {
    throw arangoError('SERVICE_UPLOAD_FAILED', messageOf(error))
  }
  const { files, fields } = readForm(parts)
  const field = (name: string): unknown => {
    const text = files.find((file) => file.field === name)?.data.toString() ?? fields[name]
    try {
      return typeof text === 'string' ? JSON.parse(text) : text
    } catch {
      return text
    }
  }
  // A path comes bare from some clients, and as a JSON string from others.
  const source = files.find((file) => file.field === 'source')?.data ?? field('source')
  return { source, configuration: field('configuration'), dependencies: field('dependencies') }
}
