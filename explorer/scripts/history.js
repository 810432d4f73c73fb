// Undo and redo. Each step is an address in the browser's history.

/**
 * @typedef {object} Steps
 * @property {(address: string) => void} add
 * @property {(count: number) => boolean} canGo
 * @property {(count: number) => void} go
 */

/** @type {(open: (address: string) => void) => Steps} */
function browserSteps(open) {
  let depth = history.state?.depth ?? 0;
  let deepest = depth;
  history.replaceState({ depth }, "");
  addEventListener("popstate", () => {
    if (history.state === null) {
      // The reader has typed or pasted an address.
      deepest = depth + 1;
      history.replaceState({ depth: deepest }, "");
    }
    depth = history.state.depth;
    deepest = Math.max(deepest, depth);
    open(location.hash);
  });
  return {
    add(address) {
      depth += 1;
      deepest = depth;
      history.pushState({ depth }, "", address);
    },
    canGo: (count) => depth + count >= 0 && depth + count <= deepest,
    go: (count) => history.go(count),
  };
}

/**
 * In a notebook the page has no address, and the browser's history is the notebook's.
 * @type {(open: (address: string) => void) => Steps}
 */
function ownSteps(open) {
  const addresses = [""];
  let depth = 0;
  return {
    add(address) {
      depth += 1;
      addresses.splice(depth, addresses.length, address);
    },
    canGo: (count) => depth + count in addresses,
    go(count) {
      depth += count;
      open(addresses[depth]);
    },
  };
}

/** @type {(open: (address: string) => void) => Steps} */
export const stepsOf = (open) => (location.protocol === "about:" ? ownSteps(open) : browserSteps(open));
