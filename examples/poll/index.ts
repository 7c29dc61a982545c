import { query } from '@arangodb'
import createRouter from '@arangodb/foxx/router'
import { context } from '@arangodb/locals'
import { z } from 'zod'

const Choice = z.enum(['Fox', 'Badger', 'Hedgehog'])
const Ballot = z.object({ voter: z.string().min(1).max(200), choice: Choice })

interface Result {
  choice: z.infer<typeof Choice>
  count: number
}

const votes = context.collection<Pick<Result, 'choice'>>('votes')!

const results = (): Result[] =>
  query<Result>`
    FOR choice IN ${Choice.options}
      RETURN { choice, count: COUNT(FOR vote IN ${votes} FILTER vote.choice == choice RETURN 1) }
  `.toArray()

/** Any text becomes a valid key, and a second vote replaces the first. */
async function keyOf(voter: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(voter))
  return Buffer.from(digest).toString('base64url')
}

async function* liveResults(signal: AbortSignal): AsyncGenerator<Result[]> {
  // The feed is opened first, so that no vote falls between it and the first count.
  const changes = votes.changes({ signal })
  yield results()
  for await (const _change of changes) yield results()
}

const router = createRouter()
context.use(router)
context.use('/docs', context.createDocumentationRouter())

router
  .post('/votes', { body: Ballot }, async (req) => {
    const { voter, choice } = req.body
    votes.insert({ _key: await keyOf(voter), choice }, { overwriteMode: 'replace' })
  })
  .summary('Vote, or change your vote')

router.get('/results', (_req, res) => res.json(results())).summary('Count the votes')

router.get('/live', (_req, res) => res.events(liveResults)).summary('Follow the count as server-sent events')
