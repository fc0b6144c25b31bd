export { Dashboard } from './dashboard.js';
export { playground } from './playground.js';
