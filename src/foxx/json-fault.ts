import { messageOf } from '../values/errors.js'

/** V8 does not give a position for every fault, so this finds the longest start that could still be JSON. */
export function lineOfJsonFault(text: string): number {
  let sound = 0
  let faulty = text.length + 1
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1
    if (couldStartJson(text.slice(0, middle))) sound = middle
    else faulty = middle
  }
  return text.slice(0, sound).split('\n').length
}

function couldStartJson(start: string): boolean {
  try {
    JSON.parse(start)
    return true
  } catch (error) {
    const reason = messageOf(error)
    const position = /at position (\d+)/.exec(reason)?.[1]
    return position === undefined ? reason.startsWith('Unexpected end') : Number(position) >= start.length
  }
}
