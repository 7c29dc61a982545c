// The modules that a service can import. Name this file in tsconfig.json: "types": ["reynard/foxx"].
/// <reference types="node" />
/// <reference path="arangodb.d.ts" />
/// <reference path="context.d.ts" />
/// <reference path="router.d.ts" />
/// <reference path="sessions.d.ts" />
/// <reference path="tools.d.ts" />
/// <reference path="object-foxx.d.ts" />
