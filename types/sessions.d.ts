declare module '@arangodb/foxx/sessions' {
  import type { Collection } from '@arangodb'
  import type { Endpoint, MiddlewareFunction, Request, Response } from '@arangodb/foxx/router'

  function sessions(
    options: sessions.Options<Collection<any> | string | null>,
  ): sessions.Middleware<sessions.CollectionStorage>
  function sessions<S extends sessions.Storage>(options: sessions.Options<S>): sessions.Middleware<S>

  namespace sessions {
    interface Options<S> {
      storage: S
      transport: TransportOption | TransportOption[]
      autoCreate?: boolean
    }

    interface Middleware<S> {
      storage: S
      transport: Transport[]
      register(endpoint: Endpoint): MiddlewareFunction
    }

    interface Session {
      uid: string | null
      created: number
      data: any
    }

    interface Storage {
      new?: () => Session
      fromClient(sid: string): Session | null | Promise<Session | null>
      forClient(session: Session): string | null | Promise<string | null>
    }

    interface CollectionStorage extends Storage {
      save(session: Session): Session
      clear(session: Session): boolean
      prune(): string[]
    }

    interface Transport {
      get?(req: Request): string | null
      set?(res: Response, sid: string): void
      clear?(res: Response): void
    }

    type TransportOption = Transport | 'cookie' | 'header'
  }

  export = sessions
}

declare module '@arangodb/foxx/sessions/storages/collection' {
  import type { Collection } from '@arangodb'
  import type { CollectionStorage } from '@arangodb/foxx/sessions'

  type Place = Collection<any> | string

  function collectionStorage(
    options: Place | { collection: Place | null; ttl?: number; pruneExpired?: boolean; autoUpdate?: boolean },
  ): CollectionStorage
  export = collectionStorage
}

declare module '@arangodb/foxx/sessions/storages/jwt' {
  import type { Storage } from '@arangodb/foxx/sessions'

  function jwtStorage(
    options:
      | string
      | {
          secret?: string
          algorithm?: 'HS256' | 'HS384' | 'HS512' | 'none'
          ttl?: number
          verify?: boolean
          maxExp?: number
        },
  ): Storage
  export = jwtStorage
}

declare module '@arangodb/foxx/sessions/transports/cookie' {
  import type { CookieOptions } from '@arangodb/foxx/router'
  import type { Transport } from '@arangodb/foxx/sessions'

  function cookieTransport(options?: string | (CookieOptions & { name?: string })): Transport
  export = cookieTransport
}

declare module '@arangodb/foxx/sessions/transports/header' {
  import type { Transport } from '@arangodb/foxx/sessions'

  function headerTransport(options?: string | { name?: string }): Transport
  export = headerTransport
}

declare module '@arangodb/foxx/auth' {
  function createAuth(options?: { method?: string; saltLength?: number; workFactor?: number }): {
    create(password: string): createAuth.AuthData
    verify(stored?: Partial<createAuth.AuthData> | string | null, password?: string): boolean
  }

  namespace createAuth {
    interface AuthData {
      method: string
      iter?: number
      salt: string
      hash: string
    }
  }

  export = createAuth
}
