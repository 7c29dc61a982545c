import { stringifyJson } from '../values/json.js'

/** Writes a line of data, to standard output. */
export const print = (line: string): void => void process.stdout.write(`${line}\n`)

export const printJson = (value: unknown): void => print(stringifyJson(value))

/** Writes others' text as it is for a program, and without its control characters for a terminal. */
export const printData = (text: string): void => print(process.stdout.isTTY ? printable(text) : text)

/** Writes a line of progress or an error, to standard error. */
export const report = (line: string): void => void process.stderr.write(`${line}\n`)

/** Others' text must not steer the terminal. Line feeds and tabs stay. */
export const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`)
