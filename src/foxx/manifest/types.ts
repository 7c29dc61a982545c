import type { Value } from '../../values/value.js'

/** The Foxx API that a service was written for. */
export type Generation = '2.x' | '3.x'

export type ConfigurationType = 'string' | 'password' | 'integer' | 'number' | 'boolean' | 'json'

export interface ConfigurationDefinition {
  type: ConfigurationType | 'int' | 'bool'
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
  [other: string]: unknown
}
