export { type Address, defaultUri, parseAddress } from './address.js';
export { Connection } from './connection.js';
export { explainFailure, RedisError } from './error.js';
export { runScript, type Script } from './script.js';
