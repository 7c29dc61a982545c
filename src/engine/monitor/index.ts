export { DatabaseMonitor } from './database-monitor.js'
export { createMonitorShare, Monitor, releaseMonitorThread, type MonitorShare } from './share.js'
export type { TrackedQuery } from './tracker.js'
export type { MonitoredDatabase, MonitoredQuery } from './view.js'
