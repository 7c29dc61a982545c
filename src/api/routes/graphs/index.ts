import type { Route } from '../../route.js'

export const graphRoutes: Route[] = []
