import { answerParent } from '../../support/child.js'

/** `start(options)` loads the data, listens, and gives `{ port, close }`. */
export function defineSide(start) {
  let started
  answerParent({
    start: async (options) => (started = await start(options)).port,
    microseconds: () => Object.values(process.cpuUsage()).reduce((user, system) => user + system),
    close: () => started?.close(),
  })
}
