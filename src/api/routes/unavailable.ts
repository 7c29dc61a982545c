import { success } from '../../http/responses.js'
import { notImplemented } from '../../values/errors.js'
import { route, type Route } from '../route.js'

/** The parts of ArangoDB's API that are not built, by path. */
export const UNAVAILABLE_FEATURES: Readonly<Record<string, string>> = {
  '/_api/view/*': 'ArangoSearch views',
  '/_api/analyzer/*': 'ArangoSearch analyzers',
  '/_api/replication/*': 'replication',
  '/_api/wal/*': 'the write-ahead log API',
  '/_api/cluster/*': 'clusters',
  '/_admin/cluster/*': 'clusters',
  '/_api/collection/:collection/shards': 'clusters',
  '/_api/collection/:collection/responsibleShard': 'clusters',
  '/_api/batch': 'batch requests, which ArangoDB 3.12.3 removed',
  '/_api/engine/stats': "RocksDB's statistics",
  '/_admin/activities': 'activities',
  '/_admin/crashes/*': 'crash dumps',
  '/_admin/deployment/id': 'deployment ids',
  '/_admin/execute': 'running scripts through this route',
  '/_admin/log/structured': 'structured logging',
  '/_admin/options': "ArangoDB's startup options",
  '/_admin/options-description': "ArangoDB's startup options",
  '/_admin/server/api-calls': 'the recording of recent calls',
  '/_admin/server/aql-queries': 'the recording of recent queries',
  '/_admin/server/encryption': 'encryption at rest',
  '/_admin/server/jwt': 'rotating the JWT secret',
  '/_admin/server/tls': 'reloading the TLS certificate',
  '/_admin/usage-metrics': 'metrics for each shard',
  '/_admin/compact': 'compacting the data files',
  '/_admin/backup/*': "ArangoDB's hot backups",
}

export const unavailableRoutes: Route[] = [
  // Tools list the views before they do anything else, and no view can exist.
  route('GET', '/_api/view', () => success({ result: [] })),
  ...Object.entries(UNAVAILABLE_FEATURES).map(([path, feature]) =>
    route('ANY', path, () => {
      throw notImplemented(feature)
    }),
  ),
]
