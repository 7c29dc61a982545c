// npm run bench [-- PART [flags]]: runs one part of the benchmark, or each in turn.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { availableParallelism, cpus, totalmem } from 'node:os'
import { fileURLToPath } from 'node:url'

const PARTS = readdirSync(new URL('.', import.meta.url)).filter(
  (name) => name !== 'support' && !name.includes('.'),
)

const [chosen, ...flags] = process.argv.slice(2)
if (chosen !== undefined && !PARTS.includes(chosen)) {
  console.error(`Usage: npm run bench [-- ${PARTS.join('|')} [flags]]`)
  process.exit(2)
}

const memory = Math.round(totalmem() / 2 ** 30)
console.log(
  `${cpus()[0]?.model}, ${availableParallelism()} cores, ${memory} GB, Node ${process.versions.node}`,
)
for (const part of chosen ? [chosen] : PARTS) {
  console.log(`\n## ${part}\n`)
  const script = fileURLToPath(new URL(`${part}/index.js`, import.meta.url))
  if (spawnSync(process.execPath, [script, ...flags], { stdio: 'inherit' }).status !== 0) process.exitCode = 1
}
