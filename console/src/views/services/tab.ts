import type { Service, ServiceDescription } from '../../api/services.js'

/** What each tab of a service's view gets. */
export interface TabProps {
  service: Service
  description: ServiceDescription
  onChanged(this: void): void
}
