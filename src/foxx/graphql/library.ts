export interface ExecutionResult {
  data?: unknown
  errors?: readonly unknown[]
}

interface Operation {
  kind: string
  operation?: string
  name?: { value: string } | null
}

interface QueryDocument {
  definitions: readonly Operation[]
}

/** What is used of `graphql-sync` or of any release of `graphql`. */
export interface GraphQLLibrary {
  parse(query: string): QueryDocument
  validate(schema: unknown, document: QueryDocument, rules?: readonly unknown[]): readonly unknown[]
  execute(...args: unknown[]): ExecutionResult | Promise<ExecutionResult>
  formatError?: (error: unknown) => unknown
  specifiedRules?: readonly unknown[]
}

interface Execution {
  schema: unknown
  document: QueryDocument
  rootValue: unknown
  contextValue: unknown
  variableValues: unknown
  operationName: string | undefined
}

/** The oldest releases take only a list of arguments, and those from 16 on only an object. */
export function execute(
  library: GraphQLLibrary,
  execution: Execution,
): ReturnType<GraphQLLibrary['execute']> {
  if (library.execute.length === 1) return library.execute(execution)
  const { schema, document, rootValue, contextValue, variableValues, operationName } = execution
  return library.execute(schema, document, rootValue, contextValue, variableValues, operationName)
}

/** Such as `query` or `mutation`. */
export const operationKind = ({ definitions }: QueryDocument, name: string | undefined): string | undefined =>
  definitions.find((it) => it.kind === 'OperationDefinition' && (!name || it.name?.value === name))?.operation
