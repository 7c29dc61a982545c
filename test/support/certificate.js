import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { tempFolder } from './temp-folder.js'

const REQUEST =
  'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1'

export const NEEDS_OPENSSL = 'openssl is needed to make a certificate'

/** The files of a self-signed certificate for 127.0.0.1, or undefined without openssl. */
export function makeCertificate() {
  const [cert, key] = ['cert', 'key'].map((name) => join(tempFolder(), `${name}.pem`))
  return spawnSync('openssl', [...REQUEST.split(' '), '-keyout', key, '-out', cert]).status === 0
    ? { cert, key }
    : undefined
}
