import { arangoError } from '../../values/errors.js'
import { LOG_LEVELS, type Log, type LogEntry, type LogLevel } from '../../values/log.js'

/** ArangoDB's names for the parts that this server has too. Services write to `general`. */
const TOPICS = ['authentication', 'engines', 'general', 'queries', 'requests', 'startup', 'threads', 'v8']

const MAX_ENTRIES = 2048
const MAX_KEPT_LENGTH = 8192

/** Filters the log of all threads by topic, passes it on, and keeps the latest entries. */
export class LogBook {
  readonly #levels = new Map<string, LogLevel>()
  #entries: LogEntry[] = []
  #lastId = 0

  constructor(
    private readonly defaultLevel: LogLevel,
    private readonly onEntry?: (entry: LogEntry) => void,
  ) {}

  readonly log: Log = (level, topic, message) => {
    if (LOG_LEVELS.indexOf(level) > LOG_LEVELS.indexOf(this.#levelOf(topic))) return
    const entry = { id: ++this.#lastId, time: Date.now(), level, topic, message }
    this.#entries.push({ ...entry, message: message.slice(0, MAX_KEPT_LENGTH) })
    if (this.#entries.length > MAX_ENTRIES) this.#entries.shift()
    this.onEntry?.(entry)
  }

  entries(): LogEntry[] {
    return this.#entries
  }

  clear(): void {
    this.#entries = []
  }

  /** Topics that only ArangoDB has are accepted and kept, so that its scripts work. */
  changeLevels({ all, ...changes }: Record<string, LogLevel | 'default'>): Record<string, LogLevel> {
    const invalid = Object.keys(changes).find((topic) => !/^[a-z][a-z0-9-]{0,31}$/.test(topic))
    if (invalid !== undefined) throw arangoError('HTTP_BAD_PARAMETER', `invalid log topic: ${invalid}`)
    if (all) for (const topic of this.#topics()) this.#setLevel(topic, all)
    for (const [topic, level] of Object.entries(changes)) this.#setLevel(topic, level)
    return Object.fromEntries(this.#topics().map((topic) => [topic, this.#levelOf(topic)]))
  }

  #topics(): string[] {
    return [...new Set([...TOPICS, ...this.#levels.keys()])].sort()
  }

  #levelOf(topic: string): LogLevel {
    return this.#levels.get(topic) ?? this.defaultLevel
  }

  #setLevel(topic: string, level: LogLevel | 'default'): void {
    this.#levels.set(topic, level === 'default' ? this.defaultLevel : level)
  }
}
