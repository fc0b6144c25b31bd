import { serveSide } from '../src/harness/serve-side.js';
import { toys } from './toys.js';

serveSide([{ name: 'toys', title: 'Toys', workloads: Object.values(toys) }]);
