import { arangoError, messageOf } from '../../values/errors.js'
import { isObject, type Value, type ValueObject } from '../../values/value.js'
import { nextOccurrence } from '../queues/cron.js'
import {
  CONFIGURATION_TYPES,
  type ConfigurationDefinition,
  type DependencyDefinition,
  type FileDefinition,
  type Manifest,
  type ScheduleDefinition,
} from './types.js'

class FieldFault extends Error {}

function refuse(field: string, expectation: string): never {
  throw new FieldFault(`"${field}" ${expectation}`)
}

type Reader<T> = (value: Value | undefined, field: string) => T

const text: Reader<string> = (value, field) =>
  typeof value === 'string' ? value : refuse(field, 'must be a string')

const object: Reader<ValueObject> = (value, field) =>
  isObject(value) ? value : refuse(field, 'must be an object')

const flag: Reader<boolean> = (value, field) =>
  typeof value === 'boolean' ? value : refuse(field, 'must be true or false')

const textList: Reader<string[]> = (value, field) =>
  [value ?? []].flat().map((entry) => text(entry, `${field}[]`))

const mapOf =
  <T>(read: Reader<T>): Reader<Record<string, T>> =>
  (value, field) =>
    Object.fromEntries(
      Object.entries(object(value ?? {}, field)).map(([name, entry]) => [
        name,
        read(entry, `${field}.${name}`),
      ]),
    )

const configuration: Reader<ConfigurationDefinition> = (value, field) => {
  const definition = object(value, field)
  const type = CONFIGURATION_TYPES.find((known) => known === (definition.type ?? 'string'))
  return {
    ...definition,
    type: type ?? refuse(`${field}.type`, `must be one of ${CONFIGURATION_TYPES.join(', ')}`),
    required: flag(definition.required ?? true, `${field}.required`),
  }
}

function splitNameAndVersion(shorthand: string): { name: string; version: string } {
  const [name, version] = shorthand.split(':')
  return { name: name || '*', version: version || '*' }
}

const dependency: Reader<DependencyDefinition> = (value, field) => {
  const definition: ValueObject =
    typeof value === 'string' ? splitNameAndVersion(value) : object(value, field)
  return {
    ...definition,
    name: text(definition.name ?? '*', `${field}.name`),
    version: text(definition.version ?? '*', `${field}.version`),
    required: flag(definition.required ?? true, `${field}.required`),
    multiple: flag(definition.multiple ?? false, `${field}.multiple`),
  }
}

const provides: Reader<Record<string, string>> = (value, field) => {
  if (typeof value !== 'string' && !Array.isArray(value)) return mapOf(text)(value, field)
  const entries = textList(value, field).map(splitNameAndVersion)
  return Object.fromEntries(entries.map(({ name, version }) => [name, version]))
}

const file: Reader<FileDefinition> = (value, field) => {
  if (typeof value === 'string') return { path: value }
  const { path, type, gzip } = object(value, field)
  return {
    path: text(path, `${field}.path`),
    ...(type != null && { type: text(type, `${field}.type`) }),
    ...(gzip != null && { gzip: flag(gzip, `${field}.gzip`) }),
  }
}

const schedule: Reader<ScheduleDefinition> = (value, field) => {
  const given = object(value, field)
  const definition = {
    ...given,
    cron: text(given.cron, `${field}.cron`),
    script: text(given.script, `${field}.script`),
    queue: text(given.queue ?? 'default', `${field}.queue`),
    timeZone: text(given.timeZone ?? 'UTC', `${field}.timeZone`),
  }
  try {
    nextOccurrence(definition, Date.now())
  } catch (error) {
    refuse(field, `is not a valid schedule: ${messageOf(error)}`)
  }
  return definition
}

/** Fields that are named neither here nor below are taken as they come. */
const OPTIONAL_FIELDS: Record<string, Reader<unknown>> = {
  name: text,
  version: text,
  description: text,
  main: text,
  lib: text,
  defaultDocument: text,
  thumbnail: text,
  engines: mapOf(text),
  schedules: mapOf(schedule),
}

const DEFAULTED_FIELDS: Record<string, Reader<unknown>> = {
  configuration: mapOf(configuration),
  dependencies: mapOf(dependency),
  provides,
  files: mapOf(file),
  scripts: mapOf(text),
  tests: textList,
}

/** Reports every faulty field at once. */
export function normalizeManifest(raw: Value): Manifest {
  if (!isObject(raw)) throw invalid(['it must be a JSON object'])
  const fields: Record<string, unknown> = Object.fromEntries(
    Object.entries(raw).filter(([, value]) => value !== null),
  )
  const given = Object.entries(OPTIONAL_FIELDS).filter(([name]) => Object.hasOwn(fields, name))
  const faults: string[] = []
  for (const [name, read] of [...given, ...Object.entries(DEFAULTED_FIELDS)]) {
    try {
      fields[name] = read(raw[name], name)
    } catch (error) {
      if (!(error instanceof FieldFault)) throw error
      faults.push(error.message)
    }
  }
  if (faults.length > 0) throw invalid(faults)
  const manifest = fields as Manifest
  adoptTopLevelScripts(manifest)
  checkScheduledScripts(manifest)
  return manifest
}

/** Before 2.6 the two lifecycle scripts were fields of their own. */
function adoptTopLevelScripts(manifest: Manifest): void {
  for (const name of ['setup', 'teardown']) {
    const path = manifest[name]
    if (typeof path === 'string') manifest.scripts[name] ??= path
  }
}

function checkScheduledScripts({ schedules = {}, scripts }: Manifest): void {
  const faults = Object.entries(schedules)
    .filter(([, { script }]) => !Object.hasOwn(scripts, script))
    .map(([name, { script }]) => `"schedules.${name}" names the script "${script}", which "scripts" lacks`)
  if (faults.length > 0) throw invalid(faults)
}

const invalid = (faults: string[]): Error =>
  arangoError('INVALID_SERVICE_MANIFEST', `manifest.json is invalid: ${faults.join('; ')}`)
