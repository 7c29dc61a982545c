// ArangoDB's names for the collections that hold a server's own state. Services query them too.

export const USERS = '_users'
export const GRAPHS = '_graphs'
export const USER_FUNCTIONS = '_aqlfunctions'
export const SERVICES = '_apps'
export const BUNDLES = '_appbundles'
export const QUEUES = '_queues'
export const JOBS = '_jobs'
/** Holds the console's saved queries. */
export const FRONTEND = '_frontend'
