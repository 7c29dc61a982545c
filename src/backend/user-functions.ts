export interface UserFunctionInfo {
  name: string
  code: string
  isDeterministic: boolean
}

export interface UserFunctions {
  list(namespace?: string): UserFunctionInfo[]
  register(name: string, code: string, isDeterministic?: boolean): { isNewlyCreated: boolean }
  /** Throws QUERY_FUNCTION_NOT_FOUND. */
  unregister(name: string): void
  /** Returns how many functions the namespace held. */
  unregisterGroup(namespace: string): number
}
