// Early releases of Node 20 cannot require an ES module, so this imports it.
exports.open = async (options) => (await import('./index.js')).open(options)
