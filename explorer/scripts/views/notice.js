// What the page has to say of the last action.

import { button, byId, write } from "./dom.js";

/** @import { View } from "./dom.js" */

/** @type {View} */
export function mountNotice({ send }) {
  const dismiss = () => send({ type: "show", changes: {} });
  byId("notice-box").addEventListener("click", dismiss);
  addEventListener("keydown", ({ key }) => {
    if (key === "Escape") dismiss();
  });

  return ({ notice, isRefusal }) => {
    write(byId("notice"), notice);
    byId("notice-box").classList.toggle("refusal", isRefusal);
    byId("notice-box").classList.toggle("silent", !notice);
    button("dismiss").hidden = !notice;
  };
}
