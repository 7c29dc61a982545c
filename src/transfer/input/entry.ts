export type Attributes = Record<string, unknown>

interface ReadDocument {
  /** Where it starts, from 1. */
  line: number
  /** An integer beyond 2^53 is a bigint. */
  document: Attributes
  /** Roughly, in bytes. */
  size: number
}

interface ReadFault {
  line: number
  fault: string
}

/** What a file holds at one place. */
export type Entry = ReadDocument | ReadFault
