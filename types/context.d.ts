declare module '@arangodb/locals' {
  import type { Attributes, Collection } from '@arangodb'
  import type { Handler, Request, Response, Router } from '@arangodb/foxx/router'

  /** Add your service's options to this interface with `declare module '@arangodb/locals'`. */
  export interface Configuration {
    [name: string]: any
  }

  /** Likewise for the exports of the services that it depends on. */
  export interface Dependencies {
    [alias: string]: any
  }

  export interface DocumentationOptions {
    mount?: string
    indexFile?: string
    swaggerRoot?: string
    before?(req: Request, res: Response): DocumentationOptions | false | void
  }

  export interface TypeHandler {
    fromClient?(body: Buffer, req: Request): unknown
    forClient?(body: any, res: Response): string | Buffer | { data: string | Buffer; headers?: object }
  }

  export interface Context {
    /** The arguments of the script or job that is running. */
    argv: any[]
    readonly basePath: string
    readonly baseUrl: string
    readonly collectionPrefix: string
    readonly configuration: Configuration
    readonly dependencies: Dependencies
    readonly isDevelopment: boolean
    readonly isProduction: boolean
    readonly manifest: { name?: string; version?: string; [field: string]: unknown }
    readonly mount: string
    trustProxy?: boolean
    use: Router['use']
    collection<T = Attributes>(name: string): Collection<T> | null
    collectionName(name: string): string
    file(name: string): Buffer
    file(name: string, encoding: BufferEncoding): string
    fileName(name: string): string
    registerType(type: string | RegExp, handler: TypeHandler): void
    apiDocumentation(options?: DocumentationOptions | DocumentationOptions['before'] | string): Handler
    createDocumentationRouter(
      options?: DocumentationOptions | DocumentationOptions['before'] | string,
    ): Router
  }

  export const context: Context
}

declare namespace NodeJS {
  interface Module {
    context: import('@arangodb/locals').Context
  }
}
