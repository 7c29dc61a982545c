export * from './hashes.js'
export * from './nonces.js'
export * from './random.js'
export { jwtCanonicalAlgorithmName, jwtDecode, jwtEncode } from './jwt.js'
