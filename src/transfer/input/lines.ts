const LINE_END = /\r\n|\n|\r/

const LINE_ENDS = new RegExp(LINE_END, 'g')

export const countLineEnds = (text: string): number => text.match(LINE_ENDS)?.length ?? 0

/** The lines of a text that arrives in pieces, a batch for each piece, without their line ends. */
async function* lineBatches(pieces: AsyncIterable<string>): AsyncGenerator<string[]> {
  let unfinished = ''
  let endedInReturn = false
  for await (const piece of pieces) {
    if (piece === '') continue
    const lines = piece.slice(endedInReturn && piece.startsWith('\n') ? 1 : 0).split(LINE_END)
    endedInReturn = piece.endsWith('\r')
    lines[0] = unfinished + lines[0]
    unfinished = lines.pop() ?? ''
    yield lines
  }
  if (unfinished !== '') yield [unfinished]
}

export interface Line {
  /** From 1. */
  number: number
  text: string
}

export async function* linesOf(pieces: AsyncIterable<string>): AsyncGenerator<Line> {
  let number = 0
  for await (const batch of lineBatches(pieces)) {
    for (const text of batch) yield { number: ++number, text }
  }
}
