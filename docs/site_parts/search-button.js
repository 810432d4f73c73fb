// On a phone the search is opened by a hidden checkbox, and the theme opens or closes it at every change of that box.
// It also clears the box after a jump within the page, which would open the search again. So the box is cleared first.

document.getElementById("__search")?.addEventListener("change", ({ target }) => {
  setTimeout(() => Object.assign(target ?? {}, { checked: false }));
});
