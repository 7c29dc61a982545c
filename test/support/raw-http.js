import { request } from 'node:http'
import { buffer } from 'node:stream/consumers'

/** Sends the path and headers exactly as given, which `fetch` does not. Gives the response unread. */
export const openRaw = (url, path, { body, ...options } = {}) =>
  new Promise((resolve, reject) =>
    request(url, { path, ...options }, resolve)
      .on('error', reject)
      .end(body),
  )

export async function sendRaw(url, path, options) {
  const response = await openRaw(url, path, options)
  return { status: response.statusCode, headers: response.headers, bytes: await buffer(response) }
}
