import { isError } from '../../../values/errors.js'
import { ensureCollection, type ArangoCollection } from '../../database.js'
import { Model } from '../model.js'
import { Repository } from '../repository.js'
import { findStored, removeStored } from './handles.js'

/** Not `_users`: whoever registers with a service must not get an account on the server. */
const collection = (): ArangoCollection => ensureCollection('_serviceUsers')

class UserNotFound extends Error {
  override name = 'UserNotFound'

  constructor(id: unknown) {
    super(`There is no user ${String(id)}`)
  }
}

class UsernameNotAvailable extends Error {
  override name = 'UsernameNotAvailable'

  constructor(username: string) {
    super(`The name ${username} is taken`)
  }
}

class User extends Model {
  get user(): unknown {
    return this.get('user')
  }

  save(): this {
    users().replace(this)
    return this
  }

  delete(): boolean {
    return removeStored(collection(), this.get('_key'))
  }
}

const users = (): Repository => new Repository(collection(), { model: User })

/** The exports of `/_system/users`. */
export const createUsersService = (): object => ({
  userStorage: {
    errors: { UserNotFound, UsernameNotAvailable },

    create(username: unknown, userData: object = {}, authData: object = {}): Model {
      if (typeof username !== 'string' || username === '') throw new TypeError('A user needs a name')
      collection().ensureUniqueConstraint('user')
      try {
        return users().save({ user: username, userData, authData: { active: true, ...authData } })
      } catch (error) {
        throw isError(error, 'ARANGO_UNIQUE_CONSTRAINT_VIOLATED') ? new UsernameNotAvailable(username) : error
      }
    },

    /** Null for an unknown name, which is what login routes test for. */
    resolve: (username: unknown) =>
      typeof username === 'string' ? users().firstExample({ user: username }) : null,

    list: () =>
      users()
        .all()
        .map((user) => user.get('user')),

    get(id: unknown): Model {
      const document = findStored(collection(), id)
      if (!document) throw new UserNotFound(id)
      return new User(document)
    },

    delete(id: unknown): null {
      if (!removeStored(collection(), id)) throw new UserNotFound(id)
      return null
    },
  },
})
