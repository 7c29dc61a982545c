// Calls between a benchmark and the processes that it starts.
import { fork } from 'node:child_process'
import { once } from 'node:events'

/** Starts the script, which calls `answerParent`. One call at a time may be under way. */
export function startChild(script) {
  const child = fork(script)
  const exited = once(child, 'exit')
  const ended = exited.then(([code]) => Promise.reject(new Error(`${script} ended with status ${code}`)))
  ended.catch(() => {})
  return {
    async call(name, ...args) {
      child.send([name, args])
      return (await Promise.race([once(child, 'message'), ended]))[0].result
    },
    stop: () => (child.connected && child.disconnect(), exited),
  }
}

/** Serves the parent's calls, and ends this process with the parent's, after `close` if there is one. */
export function answerParent(functions) {
  process.on('message', async ([name, args]) => process.send({ result: await functions[name](...args) }))
  process.on('disconnect', async () => {
    await functions.close?.()
    process.exit()
  })
}
