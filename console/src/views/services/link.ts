import type { Database } from '../../api/database.js'
import { linkTo } from '../../app/location.js'

export const serviceLink = (db: Database, mount: string, tab = 'overview'): string =>
  linkTo(db, 'services', mount.slice(1), tab)
