export { app as default } from '../../tsup.config.js';
