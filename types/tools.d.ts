declare module '@arangodb/foxx/queues' {
  export interface JobType {
    mount: string
    name: string
  }

  export interface JobOptions {
    delayUntil?: number | Date
    maxFailures?: number
    backOff?: number | ((failures: number) => number)
    repeatTimes?: number
    repeatUntil?: number | Date
    repeatDelay?: number
    /** These two are stored as text, so they see nothing outside themselves. */
    success?(result: any, data: any, job: object): void
    failure?(error: any, data: any, job: object): void
  }

  export interface Job {
    readonly status: 'pending' | 'progress' | 'complete' | 'failed'
    readonly data: any
    abort(): void
  }

  export interface Queue extends Record<
    'all' | 'pending' | 'progress' | 'complete' | 'failed',
    (type?: JobType) => string[]
  > {
    /** Gives the job's ID. */
    push(type: JobType, data?: unknown, options?: JobOptions): string
    get(id: string): Job
    delete(id: string): boolean
  }

  export function create(name: string, maxWorkers?: number): Queue
  export function get(name: string): Queue
  function remove(name: string): boolean
  export { remove as delete }
}

declare module '@arangodb/request' {
  function request(options: request.Options & { url: string }): request.Response
  function request(url: string, options?: request.Options): request.Response

  namespace request {
    interface Options {
      method?: string
      qs?: object | string
      headers?: Record<string, string>
      body?: unknown
      json?: boolean
      form?: object | string
      auth?: { username: string; password?: string } | { bearer: string }
      followRedirect?: boolean
      maxRedirects?: number
      /** Null gives the body as a Buffer. */
      encoding?: BufferEncoding | null
      /** In seconds. */
      timeout?: number
    }

    interface Response {
      status: number
      statusCode: number
      message: string
      headers: Record<string, string>
      body: string | Buffer | undefined
      rawBody: Buffer | undefined
      json: any
      /** Throws if the status is that of an error. */
      throw(message?: string): void
    }

    const get: typeof request,
      head: typeof request,
      post: typeof request,
      put: typeof request,
      patch: typeof request,
      del: typeof request
  }

  export = request
}

declare module '@arangodb/crypto' {
  type Hash = (message: string | Buffer) => string

  export const md5: Hash, sha1: Hash, sha224: Hash, sha256: Hash, sha384: Hash, sha512: Hash
  export function hmac(key: string, message: string, algorithm?: string): string
  export function pbkdf2(salt: string, password: string, iterations: number, keyLength: number): string
  export function constantEquals(first: string, second: string): boolean
  export function genRandomAlphaNumbers(length: number): string
  export function genRandomNumbers(length: number): string
  export function genRandomSalt(length: number): string
  export function genRandomBytes(length: number): Buffer
  export function uuidv4(): string
  export function hotpGenerate(key: string, counter?: number): string
  export function hotpVerify(
    token: string,
    key: string,
    counter?: number,
    window?: number,
  ): { delta: number } | null
  export function totpGenerate(key: string, step?: number): string
  export function totpVerify(
    token: string,
    key: string,
    step?: number,
    window?: number,
  ): { delta: number } | null
  export function jwtEncode(key: string | null, claims: unknown, algorithm: string): string
  export function jwtDecode(key: string | null, token: string, noVerify?: boolean): any
}
