export { openApiOf } from './openapi.js'
export { createDocumentationRouter, documentationHandler, type DocumentationArgument } from './serve.js'
export { swaggerOf } from './swagger.js'
