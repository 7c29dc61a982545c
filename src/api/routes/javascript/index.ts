import type { Route } from '../../route.js'

export const javascriptRoutes: Route[] = []
