import { availableParallelism, cpus, totalmem, type } from 'node:os';

export interface Machine {
  hardware: string;
  /** Such as `20.20.2`. */
  node: string;
}

export function thisMachine(): Machine {
  const processor = cpus()[0]?.model.replace(/\((R|TM)\)/g, '') ?? 'an unknown processor';
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  return {
    hardware: `${availableParallelism()} cores of ${processor.trim()}, ${memory}, ${type()} ${process.arch}`,
    node: process.versions.node,
  };
}
