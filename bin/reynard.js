#!/usr/bin/env node
import { load } from '../entry/load.js'

const { main } = await load('cli/main.js')
process.exitCode = await main(process.argv.slice(2))
