import { load } from './load.js'

export const { open } = await load('index.js')
