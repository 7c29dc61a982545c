import { request } from '../../modules/request/index.js'
import { arangoError, messageOf } from '../../values/errors.js'

const TIMEOUT_SECONDS = 300
const GIT_SOURCE = /^git:([\w.-]+\/[\w.-]+)(?::([\w./+-]+))?$/i

/** `git:user/repo:ref` names an archive on GitHub; without a ref, that of the default branch. */
function urlOfSource(source: string): URL {
  const git = GIT_SOURCE.exec(source)
  if (git) return new URL(`https://github.com/${git[1]}/archive/${git[2] ?? 'HEAD'}.zip`)
  if (/^http/i.test(source) && URL.canParse(source)) return new URL(source)
  throw arangoError('SERVICE_SOURCE_NOT_FOUND', 'the source is neither a valid URL nor git:user/repo:ref')
}

export function download(source: string): Buffer {
  const url = urlOfSource(source)
  try {
    const { status, rawBody } = request({ url: url.href, encoding: null, timeout: TIMEOUT_SECONDS })
    if (status !== 200) throw new Error(`the answer has the status ${status}`)
    return rawBody ?? Buffer.alloc(0)
  } catch (error) {
    // The rest of the URL may hold a secret.
    const place = url.origin + url.pathname
    throw arangoError('SERVICE_SOURCE_ERROR', `cannot download ${place}: ${messageOf(error)}`, {
      cause: error,
    })
  }
}
