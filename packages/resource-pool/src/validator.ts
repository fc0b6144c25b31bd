import { callHook } from './call-hook.js';
import type { Inventory } from './inventory.js';
import type { Settings } from './options.js';
import type { Slot } from './slot.js';

/**
 * Checks resources before they are lent again. A validation belongs to no one caller: it only
 * stands for a number of leases, so a caller who leaves takes nothing away.
 */
export class Validator<R> {
  /** The leases that the validations under way stand for. */
  claims = 0;
  readonly #settings: Settings<R>;
  readonly #inventory: Inventory<R>;
  readonly #onEnd: (slot: Slot<R>, claims: number) => void;

  /** `onEnd` follows each validation that did not end synchronously, whatever its verdict. */
  constructor(
    settings: Settings<R>,
    inventory: Inventory<R>,
    onEnd: (slot: Slot<R>, claims: number) => void,
  ) {
    this.#settings = settings;
    this.#inventory = inventory;
    this.#onEnd = onEnd;
  }

  /** True if the slot can be lent now. Otherwise it is being validated, or was retired. */
  check(slot: Slot<R>): boolean {
    const inventory = this.#inventory;
    const { validate } = this.#settings;
    if (slot.hasExpired) inventory.retire(slot, 'lifetime');
    else if (validate !== undefined && slot.retired === undefined) this.#claim(slot, validate);
    return slot.claims === 0 && inventory.shelf.hasRoom(slot);
  }

  #claim(slot: Slot<R>, validate: NonNullable<Settings<R>['validate']>): void {
    const inventory = this.#inventory;
    this.claims++;
    slot.claims++;
    inventory.shelf.update(slot);
    // The borrowers of a shared resource share the validation that is under way.
    if (slot.claims > 1) return;

    let returned = false;
    const end = (passed: boolean, error?: unknown): void => {
      const { claims } = slot;
      this.claims -= claims;
      slot.claims = 0;
      slot.validationError = error;
      if (!passed || slot.retired !== undefined) inventory.retire(slot, 'invalid');
      if (returned) this.#onEnd(slot, claims);
    };
    callHook(this.#settings, 'validate', validate, slot.resource, end, (error) =>
      end(false, error),
    );
    returned = true;
  }
}
