/** sax imports this for its stream class, which the workload does not use. */
export function StringDecoder() {
  throw new Error('string_decoder is not available in the benchmark.');
}
