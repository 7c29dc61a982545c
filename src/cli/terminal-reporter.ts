import type { Progress, Reporter } from '../transfer/reporter.js'
import { printable, report } from './output.js'

const BAR_WIDTH = 24
const REDRAW_MS = 100
const CLEAR_LINE = '\r\x1b[K'

/** Beyond these, a terminal shows only the count. A file or a pipe gets them all. */
const MAX_REFUSALS_SHOWN = 100

function barOf(label: string, fraction: number, elapsedMs: number): string {
  const filled = Math.round(fraction * BAR_WIDTH)
  const left = fraction > 0.02 ? `, ${Math.ceil((elapsedMs / 1000 / fraction) * (1 - fraction))} s left` : ''
  return `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${Math.floor(fraction * 100)}%${left}  ${label}`
}

/** Reports on standard error. Progress bars appear only on a terminal, and only for work that takes a while. */
export class TerminalReporter implements Reporter {
  readonly #isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb'
  #showsBar = false
  #refusals = 0

  note(message: string): void {
    this.#line(`note: ${message}`)
  }

  refusal(place: string, reason: string): void {
    if (++this.#refusals <= MAX_REFUSALS_SHOWN || !this.#isTerminal) {
      this.#line(`refused: ${place}: ${reason}`)
    } else if (this.#refusals === MAX_REFUSALS_SHOWN + 1) {
      this.#line('Further refusals are only counted. Send standard error to a file to see them all.')
    }
  }

  progress(label: string, total: number): Progress {
    const start = performance.now()
    let drawnAt = start
    let done = 0
    // Drawn as the work advances, since no timer fires while a request blocks this thread.
    const advance = (amount: number): void => {
      done += amount
      const now = performance.now()
      if (!this.#isTerminal || now - drawnAt < REDRAW_MS) return
      drawnAt = now
      const bar = barOf(printable(label), Math.min(1, done / total || 0), now - start)
      process.stderr.write(CLEAR_LINE + bar.slice(0, (process.stderr.columns || 80) - 1))
      this.#showsBar = true
    }
    return { advance, end: () => this.#clearBar() }
  }

  #line(text: string): void {
    this.#clearBar()
    report(printable(text))
  }

  #clearBar(): void {
    if (this.#showsBar) process.stderr.write(CLEAR_LINE)
    this.#showsBar = false
  }
}
