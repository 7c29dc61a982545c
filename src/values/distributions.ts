/** The upper bounds of the buckets in which the server counts times and sizes. */
export const SECONDS_CUTS = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.05, 0.1, 0.2, 0.5, 1, 5, 15, 30] as const
export const BYTES_CUTS = [250, 1000, 2000, 5000, 10000] as const
