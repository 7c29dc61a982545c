export { compileComputedExpression } from './computed.js'
export { prepareQuery } from './prepare.js'
