export { compileComputedExpression } from './computed.js'
export { describeFunctions, describeRules, describeSyntax, explainQuery } from './explain/index.js'
export { prepareQuery } from './prepare.js'
