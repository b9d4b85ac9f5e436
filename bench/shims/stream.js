/** sax derives its stream class from this one when it loads. The workload never makes one. */
export function Stream() {}
