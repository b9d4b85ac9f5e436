import os from 'node:os';

export const MACHINE = `${os.cpus()[0]?.model ?? os.arch()}, ${os.availableParallelism()} cores, ${os.type()}, Node ${process.version}`;
