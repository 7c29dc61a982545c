import {
  BUNDLES,
  FRONTEND,
  GRAPHS,
  JOBS,
  QUEUES,
  SERVICES,
  USER_FUNCTIONS,
  USERS,
} from '../backend/system-collections.js'

export const ANALYZERS = '_analyzers'

/**
 * The collections that a server makes for itself and that hold the user's work. They are merged into
 * those of the target, after the data and in this order: a service starts once all it needs is there.
 */
const CARRIED = [FRONTEND, GRAPHS, USER_FUNCTIONS, BUNDLES, SERVICES, QUEUES, JOBS, ANALYZERS, USERS]

/** What a server keeps about its own running, which means nothing to another. */
const LEFT_BEHIND =
  /^_(statistics(15|Raw)?|routing|modules|fishbowl|pregel_queries|queries|cluster_kickstarter_plans|configuration|sessions|system_users_users|iresearch_analyzers|foxxlog)$/

export const isCarriedSystemCollection = (name: string): boolean => CARRIED.includes(name)

export const isLeftBehind = (name: string): boolean => LEFT_BEHIND.test(name)

/** The user's own collections by name, and then the server's. */
export const inTransferOrder = <T extends { name: string }>(collections: readonly T[]): T[] =>
  collections.toSorted(
    (a, b) => CARRIED.indexOf(a.name) - CARRIED.indexOf(b.name) || (a.name < b.name ? -1 : 1),
  )
