import { arangoError } from '../values/errors.js'

const SEGMENT = /^[\w-]+(\.[\w-]+)*$/
const WELL_KNOWN = '.well-known'

function faultOf(mount: string): string | undefined {
  if (!mount.startsWith('/')) return 'it must start with a slash'
  const [first = '', ...rest] = mount.slice(1).split('/')
  if (first !== WELL_KNOWN && !(SEGMENT.test(first) && /^[a-z]/i.test(first))) {
    return 'it must start with a letter and hold only letters, digits, "_", "-" and "."'
  }
  if (!rest.every((segment) => SEGMENT.test(segment))) {
    return 'its parts must hold only letters, digits, "_", "-" and "."'
  }
  if (rest.some((segment) => segment.toUpperCase() === 'APP')) {
    return '"APP" is the name of the folder that holds the files of a service'
  }
  return undefined
}

export const isMount = (mount: unknown): mount is string => typeof mount === 'string' && !faultOf(mount)

/** A mount at which a service can be installed. It is also safe as a path in the file system. */
export function checkMount(mount: string): void {
  const fault = faultOf(mount)
  if (fault) throw arangoError('INVALID_MOUNTPOINT', `invalid mount path "${mount}": ${fault}`)
}

export const collectionPrefixOf = (mount: string): string => `${mount.slice(1).replace(/\W/g, '_')}_`
