import { useEffect, useRef, useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import { closeCursor, fetchRows, ROWS_AT_ONCE, stopQuery, type QueryResult } from '../../api/queries.js'

interface State {
  isRunning: boolean
  result?: QueryResult
  error?: unknown
}

export interface Execution extends State {
  start(this: void, query: string, work: () => Promise<QueryResult>): void
  stop(this: void): Promise<void>
  fetchMore(this: void): Promise<void>
}

/** The one query that the editor runs at a time, and the cursor of its result. */
export function useExecution(): Execution {
  const db = useDatabase()
  const [state, setState] = useState<State>({ isRunning: false })
  const started = useRef({ query: '', at: 0 })
  const latest = useRef(state)
  latest.current = state

  const release = (): void => closeCursor(db, latest.current.result ?? {})
  useEffect(() => release, [])

  return {
    ...state,
    start(query, work) {
      release()
      started.current = { query, at: performance.now() }
      setState({ isRunning: true })
      work().then(
        (result) => setState({ isRunning: false, result }),
        (error: unknown) => setState({ isRunning: false, error }),
      )
    },
    stop: () => stopQuery(db, started.current.query, started.current.at),
    async fetchMore() {
      const { result: known = {} } = state
      // Without its cursor, a result cannot go on after a failed batch and so skip rows.
      const settle = (result: QueryResult): void =>
        setState((last) => (last.result === known ? { ...last, result } : last))
      try {
        settle(await fetchRows(db, known, (known.rows?.length ?? 0) + ROWS_AT_ONCE))
      } catch (error) {
        settle({ ...known, cursor: undefined })
        throw error
      }
    },
  }
}
