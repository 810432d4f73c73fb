// Undo and redo. The page keeps its own steps, since a browser keeps only some fifty and its next one leaves the page.

/** The addresses of the states that the reader has been in. */
export class Steps {
  /** @param {string} first */
  constructor(first) {
    this.addresses = [first];
    this.depth = 0;
  }

  get present() {
    return this.addresses[this.depth];
  }

  /**
   * A step is added only if something has changed. It takes the place of those that were undone.
   * @param {string} address
   */
  add(address) {
    if (address === this.present) return;
    this.depth += 1;
    this.addresses.splice(this.depth, this.addresses.length, address);
  }

  /** @param {string} address */
  replace(address) {
    this.addresses[this.depth] = address;
  }

  /** @param {number} count */
  canGo(count) {
    return this.depth + count in this.addresses;
  }

  /** @param {number} count */
  go(count) {
    this.depth += count;
  }
}

/**
 * In a notebook the page has no address of its own to show it in.
 * @param {string} address
 */
export function showAddress(address) {
  if (location.protocol !== "about:" && location.hash !== address) history.replaceState(null, "", address);
}
