import {
  Activity,
  Boxes,
  Database,
  House,
  ListChecks,
  SquareFunction,
  SquareTerminal,
  Table2,
  Users,
  Waypoints,
  type LucideIcon,
} from 'lucide-preact'
import type { VNode } from 'preact'
import { ActivityView } from '../views/activity.js'
import { CollectionsView } from '../views/collections/index.js'
import { DatabasesView } from '../views/databases.js'
import { FunctionsView } from '../views/functions.js'
import { GraphsView } from '../views/graphs/index.js'
import { HomeView } from '../views/home.js'
import { JobsView } from '../views/jobs.js'
import { QueriesView } from '../views/queries/index.js'
import { ServicesView } from '../views/services/index.js'
import { UsersView } from '../views/users/index.js'

interface Section {
  /** The first segment of its addresses. */
  path: string
  title: string
  icon: LucideIcon
  /** Gets the further segments. */
  View: (props: { segments: string[] }) => VNode
}

export const SECTION_GROUPS: Record<string, Section[]> = {
  Build: [
    { path: '', title: 'Home', icon: House, View: HomeView },
    { path: 'services', title: 'Services', icon: Boxes, View: ServicesView },
    { path: 'queries', title: 'Queries', icon: SquareTerminal, View: QueriesView },
    { path: 'functions', title: 'Functions', icon: SquareFunction, View: FunctionsView },
  ],
  Data: [
    { path: 'collections', title: 'Collections', icon: Table2, View: CollectionsView },
    { path: 'graphs', title: 'Graphs', icon: Waypoints, View: GraphsView },
  ],
  Operate: [
    { path: 'activity', title: 'Running queries', icon: Activity, View: ActivityView },
    { path: 'jobs', title: 'Jobs', icon: ListChecks, View: JobsView },
    { path: 'users', title: 'Users', icon: Users, View: UsersView },
    { path: 'databases', title: 'Databases', icon: Database, View: DatabasesView },
  ],
}

export const sectionAt = (path: string): Section | undefined =>
  Object.values(SECTION_GROUPS)
    .flat()
    .find((section) => section.path === path)
