declare module '@arangodb/foxx/router' {
  import type { CollectionStorage, Session } from '@arangodb/foxx/sessions'
  import type { Context } from '@arangodb/locals'

  function createRouter(): createRouter.Router

  namespace createRouter {
    /** A Standard Schema validator such as zod, or joi. */
    type Schema = { readonly '~standard': unknown } | { validate(value: any): unknown }

    interface Model {
      schema?: Schema | Record<string, Schema>
      fromClient?(value: any): unknown
      forClient?(value: any): unknown
    }

    type Payload = Schema | Model | readonly [Schema | Model] | null

    /** What a schema or model makes of a valid value. joi does not say, so it gives `any`. */
    type Output<S> = S extends readonly [infer Item]
      ? Output<Item>[]
      : S extends { fromClient(value: any): infer Converted }
        ? Converted
        : S extends { readonly '~standard': { readonly types?: infer Types } }
          ? NonNullable<Types> extends { readonly output: infer Value }
            ? Value
            : unknown
          : S extends { schema: infer Inner }
            ? Output<Inner>
            : any

    type Outputs<Schemas> = { -readonly [Name in keyof Schemas]: Output<Schemas[Name]> }

    type ParameterNames<Path> = Path extends `${infer First}/${infer Rest}`
      ? ParameterNames<First> | ParameterNames<Rest>
      : Path extends `:${infer Name}`
        ? Name
        : never

    /** A route's schemas. Given before the handler, they decide the types of its request. */
    interface Inputs {
      body?: Payload
      pathParams?: Record<string, Schema>
      queryParams?: Record<string, Schema>
      /** Names are in lower case. */
      headers?: Record<string, Schema>
    }

    type Declared<Given, Place extends string> =
      Given extends Record<Place, infer Schemas> ? Outputs<Schemas> : {}

    type Parameters<Known, Other> = Known & { [name: string]: Known[keyof Known] | Other }

    interface RequestOf<Path, Given> extends Request {
      body: Given extends { body: infer S } ? Output<S> : Buffer
      pathParams: Declared<Given, 'pathParams'> &
        Record<Exclude<ParameterNames<Path>, keyof Declared<Given, 'pathParams'>>, string>
      queryParams: Parameters<Declared<Given, 'queryParams'>, string | string[] | undefined>
      headers: Parameters<Declared<Given, 'headers'>, string | undefined>
    }

    /** Gives something to await when the rest of the chain is asynchronous. */
    type Next = (error?: unknown) => Promise<void> | undefined
    type Handler<Req = Request> = (req: Req, res: Response) => unknown
    type MiddlewareFunction = (req: Request, res: Response, next: Next) => unknown
    type Middleware = MiddlewareFunction | { register(endpoint: Endpoint): MiddlewareFunction }

    /** A number, or a name such as `'not found'`. */
    type Status = number | string

    interface Verb {
      <Path extends string, const Given extends Inputs>(
        path: Path,
        inputs: Given & { call?: never; register?: never },
        handler: Handler<RequestOf<Path, Given>>,
        name?: string,
      ): Endpoint
      <Path extends string, const Given extends Inputs>(
        path: Path,
        inputs: Given & { call?: never; register?: never },
        middleware: Middleware | Middleware[],
        handler: Handler<RequestOf<Path, Given>>,
        name?: string,
      ): Endpoint
      (path: string, handler: Handler, name?: string): Endpoint
      (path: string, middleware: Middleware | Middleware[], handler: Handler, name?: string): Endpoint
      (handler: Handler, name?: string): Endpoint
      (...args: [...(string | Middleware)[], Handler]): Endpoint
    }

    interface Router extends Endpoint, Record<'get' | 'post' | 'put' | 'patch' | 'delete' | 'all', Verb> {
      use(path: string, child: Router | Middleware, name?: string): Endpoint
      use(child: Router | Middleware, name?: string): Endpoint
    }

    interface Endpoint {
      header(name: string, schema?: Schema | string, description?: string): this
      pathParam(name: string, schema?: Schema | string, description?: string): this
      queryParam(name: string, schema?: Schema | string, description?: string): this
      body(model: Payload, types?: string[] | string, description?: string): this
      body(types: string[] | string, description?: string): this
      response(
        status: Status,
        model?: Payload | string[] | string,
        types?: string[] | string,
        description?: string,
      ): this
      response(model: Payload | string[], types?: string[] | string, description?: string): this
      error(status: Status, description?: string): this
      summary(summary: string): this
      description(description: string): this
      deprecated(deprecated?: boolean): this
      tag(...tags: string[]): this
      securityScheme(
        type: 'basic' | 'apiKey' | 'oauth2',
        options?: object | string,
        description?: string,
      ): this
      security(id: string, enabled?: boolean): this
      securityScope(id: string, ...scopes: string[]): this
    }

    interface UploadedFile {
      field: string
      /** As the client gave it, without any folders. */
      filename: string
      type: string
      size: number
      data: Buffer
    }

    interface Signing {
      secret?: string
      algorithm?: string
    }

    interface CookieOptions extends Signing {
      /** In seconds. */
      ttl?: number
      path?: string
      domain?: string
      secure?: boolean
      httpOnly?: boolean
      sameSite?: 'Strict' | 'Lax' | 'None'
    }

    type Negotiate = (...offers: (string | string[])[]) => string | false

    /** Add what your middleware attaches with `declare module '@arangodb/foxx/router'`. */
    interface Request {
      body: any
      pathParams: Record<string, any>
      queryParams: Record<string, any>
      headers: Record<string, any>
      rawBody: Buffer
      /** The files of a `multipart/form-data` body. */
      files: UploadedFile[]
      /** The other fields of a form. */
      fields: Record<string, string | string[]>
      /** These two are there behind the sessions middleware. */
      session?: Session | null
      sessionStorage?: CollectionStorage
      arangoUser: string | null
      arangoVersion: number
      auth: { basic?: { username?: string; password?: string }; bearer?: string } | null
      baseUrl: string
      context: Context
      database: string
      hostname: string
      method: string
      originalUrl: string
      /** Relative to the service's mount. */
      path: string
      port: number
      protocol: string
      remoteAddress: string
      remoteAddresses: string[]
      remotePort: number
      secure: boolean
      suffix: string
      trustProxy: boolean
      /** `path` and the query string. */
      url: string
      xhr: boolean
      accepts: Negotiate
      acceptsCharsets: Negotiate
      acceptsEncodings: Negotiate
      acceptsLanguages: Negotiate
      is: Negotiate
      cookie(name: string, options?: Signing | string): string | null
      get(name: string): string | undefined
      header(name: string): string | undefined
      json(): any
      makeAbsolute(path: string, query?: string | object): string
      param(name: string): any
      range(size?: number): ({ start: number; end: number }[] & { type: string }) | -1 | -2 | undefined
      reverse(name: string, params?: object): string
    }

    type Items = Iterable<unknown> | AsyncIterable<unknown>

    /** A function is given a signal that is aborted when the client leaves. */
    type Source = Items | ((signal: AbortSignal) => Items)

    interface ThrowOptions {
      cause?: unknown
      extra?: object
    }

    interface Response {
      body: string | Buffer | undefined
      context: Context
      headers: Record<string, unknown>
      statusCode: number | undefined
      attachment(filename?: string): this
      cookie(name: string, value: string, options?: CookieOptions | string | number): this
      download(path: string, filename?: string): this
      /** Sends each item as a server-sent event. */
      events(source: Source): this
      getHeader(name: string): string | undefined
      json(data: unknown): this
      redirect(path: string): this
      redirect(status: Status, path: string): this
      removeHeader(name: string): this
      send(data: unknown, type?: string): this
      sendFile(path: string, options?: { lastModified?: boolean }): this
      sendStatus(status: Status): this
      set(name: string, value: string | number | string[]): this
      set(headers: Record<string, string | number | string[]>): this
      setHeader(name: string, value: string | number | string[]): this
      status(status: Status): this
      /** Sends the items as fast as the client takes them. */
      stream(source: Source, type?: string): this
      throw(status: Status, reason?: string | Error | ThrowOptions, options?: Error | ThrowOptions): never
      type(type?: string): string | undefined
      vary(...names: (string | string[])[]): this
      write(data: unknown): this
    }
  }

  export = createRouter
}
