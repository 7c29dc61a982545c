export interface Progress {
  advance(amount: number): void
  end(): void
}

/** How long work tells its user what happens. */
export interface Reporter {
  /** Something that was decided or left out, and that the user may want otherwise. */
  note(message: string): void
  /** One document that was not taken. The work goes on. */
  refusal(place: string, reason: string): void
  /** `total` is in any unit, which `advance` then counts in. */
  progress(label: string, total: number): Progress
}
