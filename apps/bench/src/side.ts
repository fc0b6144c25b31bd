// The entry of a side's process.
import { groups } from './groups/index.js';
import { serveSide } from './harness/serve-side.js';

serveSide(groups);
