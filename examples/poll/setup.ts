import { db } from '@arangodb'
import { context } from '@arangodb/locals'

if (!context.collection('votes')) db._create(context.collectionName('votes'), { changeFeed: true })
