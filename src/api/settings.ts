/** The options of the server that routes obey. */
export interface ApiSettings {
  readonly authentication: boolean
  /** With false, `/_api/foxx` answers SERVICE_API_DISABLED. */
  readonly foxxApi: boolean
  /** Whether a service may be installed from a URL. */
  readonly allowInstallFromRemote: boolean
  /** Lets users without write access to `_system` run JavaScript: transactions, tasks and user functions. */
  readonly allowUserJavascript: boolean
  /** Seconds for which a JWT from `/_open/auth` is valid. */
  readonly sessionTimeout: number
}
