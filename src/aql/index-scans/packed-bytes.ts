const BYTES_PER_NUMBER = 6

/** An array of numbers that sorts in AQL as the bytes do, apart from zeros at their end. */
export function packBytes(bytes: Uint8Array): number[] {
  const count = Math.ceil(bytes.length / BYTES_PER_NUMBER)
  const padded = Buffer.concat([bytes], count * BYTES_PER_NUMBER)
  return Array.from({ length: count }, (_, index) =>
    padded.readUIntBE(index * BYTES_PER_NUMBER, BYTES_PER_NUMBER),
  )
}
