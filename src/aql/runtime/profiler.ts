import type { Step } from '../plan/step.js'

interface StepFigures {
  /** The rows that the step has passed on. */
  items: number
  filtered: number
  /** Spent in the step itself. */
  seconds: number
}

/** Charges all time to the step that was entered last. */
export class Profiler {
  readonly #figures = new Map<Step, StepFigures>()
  #current: StepFigures | undefined
  #since = 0

  figuresOf(step: Step): StepFigures {
    let figures = this.#figures.get(step)
    if (!figures) this.#figures.set(step, (figures = { items: 0, filtered: 0, seconds: 0 }))
    return figures
  }

  enter(step: Step | undefined): void {
    const now = performance.now()
    if (this.#current) this.#current.seconds += (now - this.#since) / 1000
    this.#current = step && this.figuresOf(step)
    this.#since = now
  }
}

/** The seconds of each phase of a query, under ArangoDB's names. Phases that we do not have stay at zero. */
export class Stopwatch {
  readonly phases = {
    initializing: 0,
    parsing: 0,
    'optimizing ast': 0,
    'loading collections': 0,
    'instantiating plan': 0,
    'optimizing plan': 0,
    'instantiating executors': 0,
    executing: 0,
    finalizing: 0,
  }
  #since = performance.now()

  lap(phase: keyof Stopwatch['phases']): void {
    const now = performance.now()
    this.phases[phase] = (now - this.#since) / 1000
    this.#since = now
  }
}
