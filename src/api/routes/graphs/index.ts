import type { Route } from '../../route.js'
import { definitionRoutes } from './definitions.js'
import { elementRoutes } from './elements.js'

export const graphRoutes: Route[] = [
  ...definitionRoutes,
  ...elementRoutes('vertex'),
  ...elementRoutes('edge'),
]
