/** `@arangodb/cluster`, with the answers of a single server. */
export const createCluster = (): object => ({
  isCluster: () => false,
  isCoordinator: () => false,
  isCoordinatorRequest: () => false,
  role: () => 'SINGLE',
  status: () => undefined,
  coordinatorId: () => undefined,
})
