// What all the views need of the document.

/** @import { Survey } from "../model/survey.js" */
/** @import { Shown } from "../shown.js" */
/** @import { Action, State } from "../state.js" */

/**
 * @typedef {object} Page
 * @property {Survey} survey
 * @property {(action: Action, isPassing?: boolean) => void} send
 * @property {() => State} current
 */

/** @typedef {(state: State, shown: Shown) => void} Draw */
/** @typedef {(page: Page) => Draw} View it sets up its part of the page, and returns what draws that part */

/** A browser needs a file's data for no longer than these milliseconds. */
const DOWNLOAD_TIME = 60000;

/**
 * @template {HTMLElement} Kind
 * @param {new () => Kind} kind
 */
const finder = (kind) => (/** @type {string} */ id) => {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`the page has no ${kind.name} called ${id}`);
  return found;
};

export const byId = finder(HTMLElement);
export const button = finder(HTMLButtonElement);
export const canvas = finder(HTMLCanvasElement);
export const details = finder(HTMLDetailsElement);
export const input = finder(HTMLInputElement);
export const select = finder(HTMLSelectElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * Text that has not changed is left alone, so that it is not laid out or announced again.
 * @type {(node: HTMLElement, text: string) => void}
 */
export function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @type {(first: string, cells: (Node | string)[], tag?: "td" | "th") => HTMLElement} */
export const tableRow = (first, cells, tag = "td") =>
  element("tr", {}, element("th", {}, first), ...cells.map((cell) => element(tag, {}, cell)));

/** @param {KeyboardEvent} event */
export const isInTextBox = ({ target }) => target instanceof HTMLInputElement && target.type === "text";

/**
 * Whether a key goes to a box with text in it that is not yet entered.
 * @param {KeyboardEvent} event
 */
export function isTyping(event) {
  const box = /** @type {HTMLInputElement} */ (event.target);
  return isInTextBox(event) && box.value !== box.defaultValue;
}

/** @type {(name: string, type: string, text: string) => void} */
export function download(name, type, text) {
  const link = element("a", { href: URL.createObjectURL(new Blob([text], { type })), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_TIME);
}

/** @param {HTMLElement} node */
export const sizeOf = (node) => [node.clientWidth, node.clientHeight];
