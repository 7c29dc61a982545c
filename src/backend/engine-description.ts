/** The storage engine as drivers and services expect to find it named. */
export const ENGINE_DESCRIPTION = {
  name: 'rocksdb',
  supports: {
    indexes: [
      'primary',
      'edge',
      'hash',
      'skiplist',
      'ttl',
      'persistent',
      'geo',
      'fulltext',
      'mdi',
      'mdi-prefixed',
    ],
    aliases: { indexes: { hash: 'persistent', skiplist: 'persistent', zkd: 'mdi' } },
  },
  endianness: 'big',
}
