// Reading typed numbers, such as 0.6, 3/5 and 2-sqrt(2). What cannot be read gives a RangeError.

import { PRINTED_DIGITS } from "./words.js";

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
 * The texts of numbers that are parted by commas, semicolons or spaces, with or without brackets round them.
 * @param {string} text
 * @returns {string[]}
 */
export function cellsOf(text) {
  const bare = text.replace(/[[\]"']/g, " ").trim();
  const isEnclosed = /^\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)$/.test(bare);
  const joined = (isEnclosed ? bare.slice(1, -1) : bare).replace(/\s*([*/=])\s*|\s+([-+−])\s+/g, "$1$2");
  return joined.match(/[^\s,;]+/g) ?? [];
}

/**
 * How far the number that was meant may be from a text: half a unit in a decimal's last place, and nothing for a
 * formula. A decimal counts as having at least the digits that the page prints, which drops zeros at the end.
 * @param {string} text
 */
export function roundingOf(text) {
  const digits = text.trim().match(/^[-+−]?([\d.]+)(?:e[-+]?\d+)?$/i)?.[1];
  const size = Math.abs(readNumber(text));
  if (!digits || size === 0) return 0;
  const significant = (digits.includes(".") ? digits.replace(".", "") : digits.replace(/0+$/, "")).replace(
    /^0+/,
    "",
  );
  return 10 ** (Math.floor(Math.log10(size)) + 1 - Math.max(significant.length, PRINTED_DIGITS)) / 2;
}
