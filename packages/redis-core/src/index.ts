export { type Address, defaultUri, parseAddress } from './address.js';
export { Connection, type Script } from './connection.js';
export { RedisError } from './error.js';
