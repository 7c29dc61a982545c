import type { Route } from '../../route.js'

export const queryToolRoutes: Route[] = []
