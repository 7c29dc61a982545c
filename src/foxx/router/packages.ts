import { lazyPackage } from '../../modules/bundled.js'

type HeaderSource = { headers: Record<string, unknown> }
type Negotiate = (offers: string[]) => string | string[] | false

interface MediaType {
  type: string
  parameters: Record<string, string | undefined>
}

export type Ranges = { start: number; end: number }[] & { type: string }

export const accepts =
  lazyPackage<(request: HeaderSource) => Record<'types' | 'charsets' | 'encodings' | 'languages', Negotiate>>(
    'accepts',
  )

export const contentDisposition = lazyPackage<{
  (filename?: string): string
  parse(header: string): MediaType
}>('content-disposition')

export const contentType = lazyPackage<{ parse(header: string): MediaType }>('content-type')

export const httpErrors = lazyPackage<(status: number, message: string) => Error>('http-errors')

export const mimeTypes = lazyPackage<{
  lookup(nameOrExtension: string): string | false
  contentType(type: string): string | false
}>('mime-types')

export const rangeParser = lazyPackage<(size: number, header: string) => Ranges | number>('range-parser')

export const statuses = lazyPackage<{
  (name: string): number
  STATUS_CODES: Record<number, string | undefined>
}>('statuses')

export const typeIs = lazyPackage<{ is(actual: string, expected: string[]): string | false }>('type-is')

export const vary = lazyPackage<{ append(header: string, names: string[]): string }>('vary')
