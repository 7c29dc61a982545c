import type { Flags, FlagValues } from './flags.js'

export interface Command<F extends Flags = Flags> {
  /** The positional arguments: `NAME` is needed, `[NAME]` is optional, and `[NAME...]` takes the rest. */
  readonly args?: readonly string[]
  /** What the help says below the summary. */
  readonly details?: string
  readonly flags: F
  /** Whole command lines. */
  readonly examples: readonly string[]
  /** Gives the exit status, or nothing for 0. An `ArangoError` is printed as one line, with status 1. */
  run(flags: FlagValues<F>, ...args: string[]): Promise<number | void> | number | void
}

/** Infers the types of the flags that `run` gets. */
export const defineCommand = <F extends Flags>(command: Command<F>): Command => command as Command

export interface CommandEntry {
  readonly summary: string
  /** A command's code is loaded only when it is asked for, which keeps every start short. */
  readonly load: () => Promise<Command>
}
