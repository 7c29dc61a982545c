import type { TransactionOptions } from '../../backend/transactions.js'
import { isObject } from '../../values/value.js'
import { badParameter, expectNumber, optionalFlag, optionalNumber } from '../arguments.js'
import { ArangoCollection } from './collection.js'

function declaredName(collection: unknown): string {
  if (collection instanceof ArangoCollection) return collection.name()
  if (typeof collection === 'string') return collection
  throw badParameter('the collections of a transaction must be given by name')
}

const declaredNames = (value: unknown): string[] | undefined =>
  value === undefined || value === null ? undefined : [value].flat().map(declaredName)

export function transactionOptionsOf(options: unknown): TransactionOptions {
  if (!isObject(options) || !isObject(options.collections)) {
    throw badParameter('a transaction needs an object `collections` that declares what it uses')
  }
  const { collections, lockTimeout } = options
  return {
    collections: {
      read: declaredNames(collections.read),
      write: declaredNames(collections.write),
      exclusive: declaredNames(collections.exclusive),
    },
    allowImplicit: optionalFlag(options.allowImplicit ?? collections.allowImplicit),
    waitForSync: optionalFlag(options.waitForSync),
    lockTimeout: lockTimeout === undefined ? undefined : expectNumber(lockTimeout, 'lockTimeout'),
    maxTransactionSize: optionalNumber(options.maxTransactionSize),
  }
}
