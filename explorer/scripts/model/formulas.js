// Reading typed numbers, such as 0.6, 3/5 and 2-sqrt(2). What cannot be read gives a RangeError.

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|sqrt|\S/gi;

/** @param {string} text */
export function readNumber(text) {
  const tokens = text.replaceAll("−", "-").replaceAll("√", "sqrt").match(TOKEN) ?? [""];
  /** @type {(...wanted: string[]) => string | undefined} */
  const take = (...wanted) => (wanted.includes(tokens[0]?.toLowerCase()) ? tokens.shift() : undefined);

  /** @returns {number} */
  function factor() {
    if (take("-")) return -factor();
    if (take("+")) return factor();
    if (take("sqrt")) return Math.sqrt(factor());
    if (!take("(")) return Number.parseFloat(tokens.shift() ?? "");
    const value = sum();
    return take(")") ? value : Number.NaN;
  }

  function product() {
    let value = factor();
    for (let sign = take("*", "/"); sign; sign = take("*", "/")) {
      value = sign === "*" ? value * factor() : value / factor();
    }
    return value;
  }

  function sum() {
    let value = product();
    for (let sign = take("+", "-"); sign; sign = take("+", "-")) {
      value = sign === "+" ? value + product() : value - product();
    }
    return value;
  }

  const value = sum();
  if (tokens.length || !Number.isFinite(value))
    throw new RangeError(`“${text}” is not a number or a fraction.`);
  return value;
}

/**
 * Numbers that are parted by commas, semicolons or spaces, with or without brackets round them.
 * @param {string} text
 */
export function readList(text) {
  const bare = text.replace(/[[\]"']/g, " ").trim();
  const isEnclosed = /^\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)$/.test(bare);
  const joined = (isEnclosed ? bare.slice(1, -1) : bare).replace(/\s*([*/])\s*|\s+([-+−])\s+/g, "$1$2");
  return (joined.match(/[^\s,;]+/g) ?? []).map(readNumber);
}
