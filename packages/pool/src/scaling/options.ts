import { checkKeys } from '@weir/core';

export function checkPolicyOptions(policy: string, options: object, known: string[]): void {
  // Given `scaling: adaptive`, the pool calls the policy's maker with its bounds.
  if (typeof options === 'object' && options && ('min' in options || 'max' in options)) {
    throw new TypeError(
      `${policy} takes no min or max. Write \`scaling: ${policy}()\`, ` +
        "with the bounds in the pool's minWorkers and maxWorkers.",
    );
  }
  checkKeys(policy, options, known);
}
