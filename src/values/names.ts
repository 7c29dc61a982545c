const DOCUMENT_KEY = /^[\w\-.@()+,=;$!*'%:]{1,254}$/

// oxlint-disable-next-line no-control-regex -- control characters are what the rule forbids
const FORBIDDEN_IN_NAME = /[\0-\x1f/:\p{Surrogate}]|^[ .\d]| $/u

/** ArangoDB's extended naming rules, its default since 3.12. Such a name is not safe as a file name. */
const isName = (name: unknown, maxBytes: number): name is string =>
  typeof name === 'string' &&
  name !== '' &&
  !FORBIDDEN_IN_NAME.test(name) &&
  Buffer.byteLength(name) <= maxBytes &&
  name === name.normalize('NFC')

export const isDocumentKey = (key: unknown): key is string =>
  typeof key === 'string' && DOCUMENT_KEY.test(key)

/** Only a system collection's name may start with an underscore. */
export const isCollectionName = (name: unknown, isSystem = false): name is string =>
  isName(name, 256) && (isSystem || !name.startsWith('_'))

export const isIndexName = (name: unknown): name is string => isName(name, 256)

export const isDatabaseName = (name: unknown): name is string => isName(name, 128) && !name.startsWith('_')

/** Splits `collection/key` at its first slash. Neither part is checked, but neither is empty. */
export function splitDocumentId(id: string): { collection: string; key: string } | undefined {
  const slash = id.indexOf('/')
  if (slash < 1 || slash === id.length - 1) return undefined
  return { collection: id.slice(0, slash), key: id.slice(slash + 1) }
}

export const collectionOfId = (id: string): string => id.slice(0, id.indexOf('/'))

/** Puts a collection before a bare key. With `isForced`, it also replaces the one that an id has. */
export const withCollection = (keyOrId: string, collection: string, isForced: boolean): string =>
  keyOrId.includes('/') && !isForced
    ? keyOrId
    : `${collection.replace(/\/$/, '')}/${keyOrId.slice(keyOrId.indexOf('/') + 1)}`
