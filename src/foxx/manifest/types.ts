import type { Value } from '../../values/value.js'

/** The Foxx API that a service was written for. */
export type Generation = '2.x' | '3.x'

export const CONFIGURATION_TYPES = [
  'string',
  'password',
  'integer',
  'int',
  'number',
  'boolean',
  'bool',
  'json',
] as const

type ConfigurationType = (typeof CONFIGURATION_TYPES)[number]

export interface ConfigurationDefinition {
  type: ConfigurationType
  required: boolean
  description?: string
  default?: Value
}

export interface DependencyDefinition {
  name: string
  version: string
  required: boolean
  multiple: boolean
  description?: string
}

export interface FileDefinition {
  path: string
  type?: string
  gzip?: boolean
}

export interface ScheduleDefinition {
  cron: string
  script: string
  timeZone?: string
  queue: string
  data?: Value
}

/** A checked manifest, with its shorthands written out. Fields that are not named here are kept. */
export interface Manifest {
  name?: string
  version?: string
  description?: string
  author?: string
  license?: string
  thumbnail?: string
  engines?: Record<string, string>
  main?: string
  lib?: string
  defaultDocument?: string
  configuration: Record<string, ConfigurationDefinition>
  dependencies: Record<string, DependencyDefinition>
  provides: Record<string, string>
  files: Record<string, FileDefinition>
  scripts: Record<string, string>
  tests: string[]
  schedules?: Record<string, ScheduleDefinition>
  [other: string]: unknown
}
