import { badParameter } from '../../modules/arguments.js'
import { messageOf } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import { stackOf } from '../loader/errors.js'
import type { SuiteResult, TestResult, TestRun } from './runner.js'

interface Reporter {
  /** As JSON. */
  report: (run: TestRun) => unknown
  /** The reporter's own format. A client asks for it by one of the media types. */
  text?: { types: string[]; format(run: TestRun): string }
}

/** An element in JsonML. */
type Element = [name: string, attributes: Record<string, unknown>, ...children: (Element | string)[]]

/** Clients tell a failure by `err.stack`. */
function errorOf({ result, error }: TestResult): object {
  if (result !== 'fail') return {}
  const { name, actual, expected, errorNum } = isObject(error) ? error : {}
  const plain = Object.entries({ name, actual, expected, errorNum }).filter(([, value]) => fitsJson(value))
  return { ...Object.fromEntries(plain), message: messageOf(error), stack: stackOf(error) }
}

function fitsJson(value: unknown): boolean {
  try {
    return JSON.stringify(value) !== undefined
  } catch {
    return false
  }
}

const briefly = ({ title, fullTitle, duration }: TestResult): object => ({ title, fullTitle, duration })

function listReport({ stats, results }: TestRun): object {
  const list = (result?: TestResult['result']): object[] =>
    results
      .filter((test) => !result || test.result === result)
      .map((test) => ({ ...briefly(test), err: errorOf(test) }))
  return { stats, tests: list(), pending: list('pending'), failures: list('fail'), passes: list('pass') }
}

const childrenOf = ({ suites, tests }: SuiteResult): object => ({
  suites: suites.map((suite) => ({ title: suite.title, ...childrenOf(suite) })),
  tests: tests.map((test) => ({
    title: test.title,
    result: test.result,
    duration: test.duration,
    err: errorOf(test),
  })),
})

const events = ({ stats, results }: TestRun): unknown[] => [
  ['start', { total: stats.tests }],
  ...results.flatMap((test) => {
    const failure = test.result === 'fail' && { err: messageOf(test.error), stack: stackOf(test.error) }
    return test.result === 'pending' ? [] : [[test.result, { ...briefly(test), ...failure }]]
  }),
  ['end', stats],
]

const tapLines = ({ stats, results }: TestRun): string[] => [
  `1..${results.length}`,
  ...results.flatMap(({ result, fullTitle, error }, index) => {
    const line = `ok ${index + 1} ${fullTitle.replaceAll('#', '').replace(/\s/g, ' ')}`
    if (result !== 'fail') return result === 'pass' ? line : `${line} # SKIP -`
    return [
      `not ${line}`,
      ...stackOf(error)
        .split('\n')
        .map((text) => `  ${text}`),
    ]
  }),
  `# tests ${stats.passes + stats.failures}`,
  `# pass ${stats.passes}`,
  `# fail ${stats.failures}`,
]

function testCase({ suiteTitle, title, duration = 0, result, error }: TestResult): Element {
  const element: Element = [
    'testcase',
    { classname: suiteTitle || 'global', name: title, time: duration / 1000 },
  ]
  const type = error instanceof Error ? error.name : 'Error'
  if (result === 'fail') element.push(['failure', { message: messageOf(error), type }, stackOf(error)])
  if (result === 'pending') element.push(['skipped', {}])
  return element
}

const testSuite = ({ stats, results }: TestRun): Element => [
  'testsuite',
  {
    timestamp: stats.start,
    tests: results.length,
    errors: 0,
    failures: stats.failures,
    skip: stats.pending,
    time: stats.duration / 1000,
  },
  ...results.map(testCase),
]

/** XML cannot hold most control characters, not even as references. */
const escapeXml = (value: unknown): string =>
  String(value)
    .replace(/[^\t\n\r -\uFFFD]/g, '\uFFFD')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`)

function toXml(node: Element | string): string {
  if (typeof node === 'string') return escapeXml(node)
  const [name, attributes, ...children] = node
  const start = [
    name,
    ...Object.entries(attributes).map(([key, value]) => `${key}="${escapeXml(value)}"`),
  ].join(' ')
  return children.length === 0 ? `<${start}/>` : `<${start}>${children.map(toXml).join('')}</${name}>`
}

const asLines = (lines: string[]): string => `${lines.join('\n')}\n`

const REPORTERS: Record<string, Reporter> = {
  default: { report: listReport },
  suite: { report: ({ stats, root }) => ({ stats, ...childrenOf(root) }) },
  stream: {
    report: events,
    text: {
      types: ['application/x-ldjson'],
      format: (run) =>
        events(run)
          .map((event) => `${JSON.stringify(event)}\r\n`)
          .join(''),
    },
  },
  tap: { report: tapLines, text: { types: ['text/plain'], format: (run) => asLines(tapLines(run)) } },
  xunit: {
    report: testSuite,
    text: {
      types: ['application/xml', 'text/xml'],
      format: (run) => asLines(['<?xml version="1.0" encoding="utf-8"?>', toXml(testSuite(run))]),
    },
  },
}

export function reporterNamed(given?: string | null): Reporter {
  const name = given || 'default'
  const reporter = Object.hasOwn(REPORTERS, name) ? REPORTERS[name] : undefined
  if (reporter) return reporter
  throw badParameter(`unknown test reporter "${name}": use one of ${Object.keys(REPORTERS).join(', ')}`)
}
