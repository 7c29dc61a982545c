/** `npm run soak` sets both variables. Any failure names its seed, with which the same inputs are made again. */
const IS_SOAK = process.env.REYNARD_SOAK === '1'
export const SEED = Number(process.env.REYNARD_SEED ?? 1)

export const scaled = (inTests, inSoak) => (IS_SOAK ? inSoak : inTests)
