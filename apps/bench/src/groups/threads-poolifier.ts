import { ThreadWorker } from 'poolifier';
import * as work from './threads-work.js';

export default new ThreadWorker({ ...work } as Record<string, (data?: unknown) => unknown>);
