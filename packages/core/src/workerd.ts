/**
 * Whether this is Cloudflare's workerd. There, module-level objects serve many requests, but a
 * timer or an async context belongs to the request that made it, and ends with that request.
 */
export const IN_WORKERD = /* @__PURE__ */ (() =>
  (globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent ===
  'Cloudflare-Workers')();
