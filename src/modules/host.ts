export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error'

export type Log = (level: LogLevel, message: string) => void

/** What modules need from the program that runs them: a server's worker, the library or a shell. */
export interface ModuleHost {
  /** The own server's origin, such as `http://127.0.0.1:8529`. Undefined while it does not listen. */
  endpoint(): string | undefined
  readonly log: Log
  /** Shared by all threads of one instance and removed when it stops. It is created on first use. */
  readonly tempDirectory: string
  readonly authenticationEnabled: boolean
  /** Loads what the registry lacks, such as lodash or the Foxx manager, for code outside any service. */
  readonly require?: ((name: string) => unknown) | undefined
}
