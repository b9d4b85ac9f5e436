/** As much of Node's `Buffer` as the workloads use (jpeg-js wraps its output in one), for every engine. */
export default {
  from: (bytes) => Uint8Array.from(bytes),
  alloc: (size) => new Uint8Array(size),
  isBuffer: () => false,
};
