// Keys for the review queue, the spot check and linking. A choice names its keys in aria-keyshortcuts.
// They act only while the focus is in the form, which works without them.
"use strict";

const form = document.getElementById("review");
if (form) {
  const items = [...form.querySelectorAll(".proposals > li")];
  const status = form.querySelector("[data-marked]");
  const steps = { j: 1, k: -1 };
  let isSaving = false;

  const marked = () => form.querySelectorAll('.verdict input:checked:not([value="leave"])').length;
  const showMarked = () => {
    if (status) status.textContent = marked() ? `${status.dataset.marked} ${marked()}` : "";
  };
  const goTo = (at) => {
    const item = items[Math.max(at, 0)];
    if (!item) return form.querySelector(".saving button")?.focus();
    item.querySelector(".verdict input:checked").focus({ preventScroll: true });
    item.scrollIntoView({ block: "nearest" });
  };

  form.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("select, [data-choices]")) return;
    const key = event.key.toLowerCase();
    const item = event.target.closest(".proposals > li");
    const at = item ? items.indexOf(item) : items.length;
    const keyed = `[aria-keyshortcuts~="${CSS.escape(key)}"]`;
    const choice = item?.querySelector(`[type=radio]${keyed}`);
    const other = form.querySelector(`:not([type=radio])${keyed}`);
    if (choice) {
      // A key that is held down must not decide the whole page.
      if (!event.repeat) {
        choice.checked = true;
        choice.closest("details")?.setAttribute("open", "");
        showMarked();
        if (choice.closest(".verdict")) goTo(at + 1);
      }
    } else if (other) {
      other.focus();
    } else if (Object.hasOwn(steps, key)) {
      goTo(at + steps[key]);
    } else if (key === "enter" && event.target.type === "radio") {
      form.requestSubmit();
    } else {
      return;
    }
    event.preventDefault();
  });
  form.addEventListener("change", showMarked);
  form.addEventListener("submit", (event) => {
    if (isSaving) event.preventDefault();
    isSaving = true;
  });
  addEventListener("pageshow", () => {
    isSaving = false;
    showMarked();
  });
  addEventListener("beforeunload", (event) => {
    if (marked() && !isSaving) event.preventDefault();
  });

  document.getElementById("keys").hidden = false;
  (items[0]?.querySelector(".verdict input:checked") ?? form.querySelector("[data-choices]"))?.focus({ preventScroll: true });
  if (form.closest(".linking")) items[0]?.scrollIntoView({ block: "nearest" });
}
