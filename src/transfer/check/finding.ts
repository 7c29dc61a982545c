export const TARGETS = ['reynard', 'arangodb4'] as const

/** Where the service's data will live: in Reynard itself, or in ArangoDB 4 behind it. */
export type Target = (typeof TARGETS)[number]

export interface Finding {
  kind: 'manifest' | 'syntax' | 'module' | 'api' | 'aql'
  line: number
  message: string
}

export interface Problem extends Finding {
  /** Inside the service, with forward slashes. */
  file: string
}
