export type AccessLevel = 'rw' | 'ro' | 'none'

export interface Users {
  /** The level that applies after defaults and wildcards. Cheap enough to call for each operation. */
  accessLevel(user: string, database: string, collection?: string): AccessLevel
}
