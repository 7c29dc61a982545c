import type { Route } from '../../route.js'

export const administrationRoutes: Route[] = []
